package dev.spscore.model;

import java.util.List;
import org.locationtech.jts.geom.Geometry;

/**
 * Where the rows of one period lie, for a map.
 *
 * @param x the first coordinate of each row's centre, or NaN; {@code y} is the second
 * @param degrees whether the coordinates are longitude and latitude
 * @param shapes empty for points, and for more rows than a map can show apart
 */
public record MapShapes(
    int period, double[] x, double[] y, boolean degrees, List<Geometry> shapes) {
  public static final int MOST_SHOWN = 10_000;
}
