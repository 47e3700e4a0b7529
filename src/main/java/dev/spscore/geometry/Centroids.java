package dev.spscore.geometry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;

/** The centres of shapes. */
public final class Centroids {
  private Centroids() {}

  /**
   * The x and y of each shape's centroid, or NaN. In degrees, a shape may lie across the map's
   * edge.
   */
  public static double[][] of(List<Geometry> shapes, boolean degrees) {
    double[][] centres = new double[2][shapes.size()];
    for (int i = 0; i < shapes.size(); i++) {
      Geometry shape = shapes.get(i);
      Geometry whole = degrees ? joined(shape) : shape;
      Coordinate centre = whole.getCentroid().getCoordinate();
      double edge = shape.getEnvelopeInternal().getMaxX();
      boolean moved = whole.getEnvelopeInternal().getMaxX() > edge;
      double east = edge > 180 ? 360 : 180;
      centres[0][i] = centre == null ? Double.NaN : centre.x - (moved && centre.x > east ? 360 : 0);
      centres[1][i] = centre == null ? Double.NaN : centre.y;
    }
    return centres;
  }

  /**
   * The shape with its western part moved a full turn east, if most of the globe lies between its
   * parts.
   */
  private static Geometry joined(Geometry shape) {
    double width = shape.getEnvelopeInternal().getWidth();
    if (!(width > 180 && width < 361)) {
      return shape;
    }
    double[] longitudes =
        Arrays.stream(shape.getCoordinates()).mapToDouble(point -> point.x).sorted().toArray();
    int widest =
        IntStream.range(1, longitudes.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> longitudes[i] - longitudes[i - 1]))
            .orElseThrow();
    double gap = longitudes[widest] - longitudes[widest - 1];
    // A cap around a pole has no such gap, or none but that between the map's two edges.
    if (gap <= Math.max(90, 360 - width) || gap >= 360) {
      return shape;
    }
    Geometry moved = shape.copy();
    moved.apply((CoordinateFilter) point -> point.x += point.x < longitudes[widest] ? 360 : 0);
    moved.geometryChanged();
    return moved;
  }
}
