package dev.spscore.geometry;

import dev.spscore.option.Contiguity;
import java.util.List;
import java.util.function.BiConsumer;
import org.locationtech.jts.geom.Dimension;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.IntersectionMatrix;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;

/** Finds which polygons touch. They need not share vertices, and those that overlap count too. */
public final class PolygonNeighbours {
  private PolygonNeighbours() {}

  /** Gives each pair of neighbours, in both directions. */
  public static void find(
      List<Geometry> shapes, Contiguity rule, BiConsumer<Integer, Integer> links) {
    STRtree index = new STRtree();
    for (int i = 0; i < shapes.size(); i++) {
      index.insert(shapes.get(i).getEnvelopeInternal(), i);
    }
    for (int i = 0; i < shapes.size(); i++) {
      int unit = i;
      RelateNG prepared = RelateNG.prepare(shapes.get(unit));
      index.query(
          shapes.get(unit).getEnvelopeInternal(),
          item -> {
            int other = (Integer) item;
            if (other > unit && touches(prepared, shapes.get(other), rule)) {
              links.accept(unit, other);
              links.accept(other, unit);
            }
          });
    }
  }

  private static boolean touches(RelateNG shape, Geometry other, Contiguity rule) {
    if (rule == Contiguity.QUEEN) {
      return shape.evaluate(other, RelatePredicate.intersects());
    }
    IntersectionMatrix matrix = shape.evaluate(other);
    return matrix.get(Location.BOUNDARY, Location.BOUNDARY) >= Dimension.L
        || matrix.get(Location.INTERIOR, Location.INTERIOR) != Dimension.FALSE;
  }
}
