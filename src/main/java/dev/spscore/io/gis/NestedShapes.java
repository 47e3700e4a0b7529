package dev.spscore.io.gis;

import static dev.spscore.io.table.GeometryColumn.FACTORY;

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

  /**
   * Thrown for coordinates that are not nested lists of points, or for an unknown kind of shape.
   */
  static final class Malformed extends IllegalArgumentException {}

  /**
   * Builds a shape of the given kind, named in any letter case. A ring that is not closed throws an
   * IllegalArgumentException, as malformed input does.
   */
  static Geometry of(String kind, @Nullable Object coordinates) {
    return switch (Text.lower(kind)) {
      case "point" -> FACTORY.createPoint(point(coordinates));
      case "multipoint" -> FACTORY.createMultiPointFromCoords(points(coordinates));
      case "linestring" -> FACTORY.createLineString(points(coordinates));
      case "multilinestring" ->
          FACTORY.buildGeometry(Lists.map(list(coordinates), line -> of("linestring", line)));
      case "polygon" -> polygon(rings(coordinates));
      case "multipolygon" -> multiPolygon(Lists.map(list(coordinates), NestedShapes::rings));
      default -> throw new Malformed();
    };
  }

  /** Builds a multipolygon. Each part's first ring is its outline, and the others are holes. */
  static Geometry multiPolygon(List<List<LinearRing>> parts) {
    return FACTORY.createMultiPolygon(
        Lists.map(parts, NestedShapes::polygon).toArray(Polygon[]::new));
  }

  private static Polygon polygon(List<LinearRing> rings) {
    LinearRing[] holes = rings.stream().skip(1).toArray(LinearRing[]::new);
    return rings.isEmpty() ? FACTORY.createPolygon() : FACTORY.createPolygon(rings.get(0), holes);
  }

  private static List<LinearRing> rings(@Nullable Object rings) {
    return Lists.map(list(rings), ring -> FACTORY.createLinearRing(points(ring)));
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
