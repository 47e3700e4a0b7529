package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.geometry.PolygonNeighbours;
import dev.spscore.io.Notes;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.Table;
import dev.spscore.io.weights.Links;
import dev.spscore.option.Contiguity;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygonal;

/** Neighbours by contiguity of the polygons in a column. */
public record PolygonWeights(String column, Contiguity rule) implements WeightsSource {
  @Override
  public String describe() {
    return Names.of(rule) + " contiguity";
  }

  @Override
  public List<String> columns() {
    return List.of(column);
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    return ListedWeights.cut(
        links(units),
        LinkOptions.DEFAULT,
        Indices.inverse(kept, units.count()),
        kept.length,
        notes);
  }

  /**
   * The links among the polygons of a table of their own, named by an id column if there is one.
   */
  public Links linksOf(Table table, @Nullable String id) {
    Units units = Units.of((wanted, notes) -> table, table, id);
    EstimationRows.ofCrossSection(units, new BitSet());
    Links links = links(units);
    links.declareRows(units.labels(), id == null ? Links.Naming.POSITIONS : Links.Naming.IDS);
    return links;
  }

  private Links links(Units units) {
    Table table = units.table();
    GeometryColumn shapes = GeometryColumn.of(table, column);
    IntPredicate usable = row -> !shapes.isMissing(row);
    units.requireSteady(usable, shapes.shapes()::get, "shape");
    int[] rowOfUnit = units.firstRows(usable);
    int[] located =
        IntStream.range(0, units.count()).filter(unit -> rowOfUnit[unit] >= 0).toArray();
    List<Geometry> polygons = new ArrayList<>();
    for (int unit : located) {
      Geometry shape = shapes.shapes().get(rowOfUnit[unit]);
      if (!(shape instanceof Polygonal)
          || !Double.isFinite(shape.getLength())
          || shape.getEnvelopeInternal().getDiameter() > 1e100) {
        throw new InputException(
            table.locate(rowOfUnit[unit])
                + ": contiguity needs polygons with finite coordinates, which this "
                + shape.getGeometryType()
                + " is not. For points use --knn or --distance-band.");
      }
      polygons.add(shape);
    }
    Links links = new Links(table.source());
    PolygonNeighbours.find(polygons, rule, (a, b) -> links.add(located[a], located[b], 1));
    return links;
  }

  /** The x and y of each row's centroid, or NaN. */
  static double[][] centroids(Table table, String column) {
    List<Point> points =
        GeometryColumn.of(table, column).shapes().stream().map(Geometry::getCentroid).toList();
    return new double[][] {
      points.stream().mapToDouble(point -> point.isEmpty() ? Double.NaN : point.getX()).toArray(),
      points.stream().mapToDouble(point -> point.isEmpty() ? Double.NaN : point.getY()).toArray()
    };
  }
}
