package dev.spscore.io.table;

import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * Builds shapes from nested lists of points, as GeoJSON and GeoParquet's native encodings hold
 * them.
 */
final class NestedShapes {
  private NestedShapes() {}

  /** Coordinates that are no such lists, or an unknown kind of shape. */
  static final class Malformed extends IllegalArgumentException {}

  /**
   * The kind is in any letter case. A ring that is not closed is an IllegalArgumentException too.
   */
  static Geometry of(String kind, @Nullable Object coordinates) {
    return switch (Text.lower(kind)) {
      case "point" -> GeometryColumn.FACTORY.createPoint(point(coordinates));
      case "multipoint" -> GeometryColumn.FACTORY.createMultiPointFromCoords(points(coordinates));
      case "linestring" -> GeometryColumn.FACTORY.createLineString(points(coordinates));
      case "multilinestring" ->
          GeometryColumn.FACTORY.buildGeometry(
              Lists.map(list(coordinates), line -> of("linestring", line)));
      case "polygon" -> polygon(coordinates);
      case "multipolygon" ->
          GeometryColumn.FACTORY.createMultiPolygon(
              list(coordinates).stream().map(NestedShapes::polygon).toArray(Polygon[]::new));
      default -> throw new Malformed();
    };
  }

  private static Polygon polygon(@Nullable Object rings) {
    LinearRing[] all =
        list(rings).stream()
            .map(ring -> GeometryColumn.FACTORY.createLinearRing(points(ring)))
            .toArray(LinearRing[]::new);
    return all.length == 0
        ? GeometryColumn.FACTORY.createPolygon()
        : GeometryColumn.FACTORY.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length));
  }

  private static Coordinate[] points(@Nullable Object positions) {
    return list(positions).stream().map(NestedShapes::point).toArray(Coordinate[]::new);
  }

  private static Coordinate point(@Nullable Object position) {
    List<?> numbers =
        position instanceof Map<?, ?> axes
            ? Arrays.asList(axes.get("x"), axes.get("y"))
            : list(position);
    if (numbers.size() >= 2
        && numbers.get(0) instanceof Number x
        && numbers.get(1) instanceof Number y) {
      return new Coordinate(x.doubleValue(), y.doubleValue());
    }
    throw new Malformed();
  }

  private static List<?> list(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items;
    }
    throw new Malformed();
  }
}
