package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** A column of shapes. An empty shape is missing. */
public record GeometryColumn(List<Geometry> shapes) implements Column {
  static final GeometryFactory FACTORY = new GeometryFactory();

  /** A table's column as shapes, read from well-known text if it holds text. */
  public static GeometryColumn of(Table table, String name) {
    Column column = table.column(name);
    if (column instanceof GeometryColumn ready) {
      return ready;
    }
    WKTReader reader = new WKTReader(FACTORY);
    List<Geometry> shapes = new ArrayList<>();
    for (int row = 0; row < column.size(); row++) {
      try {
        shapes.add(
            column.isMissing(row)
                ? FACTORY.createPolygon()
                : reader.read(column.text(row).replaceFirst("^SRID=\\d+;", "")));
      } catch (ParseException | RuntimeException | StackOverflowError e) {
        throw new InputException(
            table.locate(row)
                + ", column "
                + Text.quote(name)
                + ": "
                + Text.quote(column.text(row))
                + " is not a shape in well-known text.",
            e);
      }
    }
    return new GeometryColumn(shapes);
  }

  @Override
  public int size() {
    return shapes.size();
  }

  @Override
  public boolean isMissing(int row) {
    return shapes.get(row).isEmpty();
  }

  @Override
  public String text(int row) {
    return isMissing(row) ? "" : shapes.get(row).toText();
  }

  @Override
  public boolean looksNumeric() {
    return false;
  }

  @Override
  public double[] numbers(IntFunction<String> cell) {
    throw new InputException(cell.apply(0) + ": the column holds shapes, not numbers.");
  }
}
