package dev.spscore.geometry;

import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * Fits places into a picture whose longer side is {@link #SIDE}, with north at the top.
 *
 * @param cut longitudes below this are a full turn further east; minus infinity for none
 * @param stretch the length of a step east, relative to a step north
 */
public record MapFrame(Envelope box, double cut, double stretch) {
  public static final int SIDE = 2000;

  /** The frame around the given centres and any shapes. */
  public static MapFrame around(double[] x, double[] y, List<Geometry> shapes, boolean degrees) {
    Envelope plain = box(x, y, shapes, Double.NEGATIVE_INFINITY);
    if (!degrees || plain.getMinY() < -90 || plain.getMaxY() > 90) {
      return new MapFrame(plain, Double.NEGATIVE_INFINITY, 1);
    }
    double stretch = Math.max(0.1, Math.cos(Math.toRadians(plain.centre().y)));
    Envelope turned = plain.getWidth() > 180 ? box(x, y, shapes, 0) : plain;
    // Places on both sides of the date line are shown together, unless they span the globe.
    return turned.getWidth() < Math.min(270, plain.getWidth())
        ? new MapFrame(turned, 0, stretch)
        : new MapFrame(plain, Double.NEGATIVE_INFINITY, stretch);
  }

  private static Envelope box(double[] x, double[] y, List<Geometry> shapes, double cut) {
    Envelope box = new Envelope();
    for (int i = 0; i < x.length; i++) {
      box.expandToInclude(turned(x[i], cut), y[i]);
    }
    for (Geometry shape : shapes) {
      for (Coordinate corner : shape.getCoordinates()) {
        box.expandToInclude(turned(corner.x, cut), corner.y);
      }
    }
    return box;
  }

  private static double turned(double x, double cut) {
    return x < cut ? x + 360 : x;
  }

  private double scale() {
    double side = Math.max(stretch * box.getWidth(), box.getHeight());
    return side > 1e-300 ? SIDE / side : 1;
  }

  public double across(double x) {
    return (turned(x, cut) - box.getMinX()) * stretch * scale();
  }

  public double down(double y) {
    return (box.getMaxY() - y) * scale();
  }

  public double width() {
    return box.getWidth() * stretch * scale();
  }

  public double height() {
    return box.getHeight() * scale();
  }
}
