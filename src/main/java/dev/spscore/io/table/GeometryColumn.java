package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/**
 * A column of shapes. An empty shape is missing.
 *
 * @param unit the unit of the coordinates, as far as the source says
 */
public record GeometryColumn(List<Geometry> shapes, MapUnit unit) implements Column {
  public static final GeometryFactory FACTORY = new GeometryFactory();
  private static final Pattern SYSTEM = Pattern.compile("SRID=(\\d{1,9});");
  private static final Pattern BINARY = Pattern.compile("(?:\\\\x|0x)?(?=0[01])");

  /** A table's column as shapes, read from well-known text, or binary in hexadecimal. */
  public static GeometryColumn of(Table table, String name) {
    Column column = table.column(name);
    if (column instanceof GeometryColumn ready) {
      return ready;
    }
    List<Geometry> shapes = new ArrayList<>();
    for (int row = 0; row < column.size(); row++) {
      try {
        shapes.add(column.isMissing(row) ? FACTORY.createPolygon() : parse(column.text(row)));
      } catch (ParseException | RuntimeException | StackOverflowError e) {
        throw new InputException(
            "%s, column %s: %s is not a shape in well-known text or binary."
                .formatted(table.locate(row), Text.quote(name), Text.quote(column.text(row))),
            e);
      }
    }
    boolean degrees = shapes.stream().anyMatch(shape -> isGeographic(shape.getSRID()));
    return new GeometryColumn(shapes, degrees ? MapUnit.DEGREE : MapUnit.UNKNOWN);
  }

  /** Reads shapes from well-known binary, in which an empty array is a missing shape. */
  public static GeometryColumn ofBinary(List<byte[]> blobs, MapUnit unit, String where) {
    List<Geometry> shapes = new ArrayList<>();
    try {
      for (byte[] blob : blobs) {
        shapes.add(blob.length == 0 ? FACTORY.createPolygon() : fromBinary(blob));
      }
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      throw new InputException(
          "%s: the value at position %s is not a shape in well-known binary."
              .formatted(where, shapes.size()),
          e);
    }
    return new GeometryColumn(shapes, unit);
  }

  /** The shapes of the given rows; an empty shape for a negative row. */
  @Override
  public GeometryColumn pick(int[] rows) {
    return new GeometryColumn(
        Lists.of(rows, row -> row < 0 ? FACTORY.createPolygon() : shapes.get(row)), unit);
  }

  private static Geometry parse(String text) throws ParseException {
    Matcher binary = BINARY.matcher(text);
    if (binary.lookingAt()) {
      return fromBinary(HexFormat.of().parseHex(text, binary.end(), text.length()));
    }
    Matcher system = SYSTEM.matcher(text);
    boolean named = system.lookingAt();
    Geometry shape = new WKTReader(FACTORY).read(text.substring(named ? system.end() : 0));
    shape.setSRID(named ? Integer.parseInt(system.group(1)) : 0);
    return shape;
  }

  public static Geometry fromBinary(byte[] bytes) throws ParseException {
    return new WKBReader(FACTORY).read(bytes);
  }

  /** Whether an EPSG code is that of a geographic system. These are numbered from 4000. */
  private static boolean isGeographic(int system) {
    return system >= 4000 && system < 5000;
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
