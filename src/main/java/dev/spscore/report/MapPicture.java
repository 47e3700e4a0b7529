package dev.spscore.report;

import dev.spscore.analysis.plot.ResidualMap;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;

/** A map of residuals as SVG, with one path for each class of values. It holds no user's text. */
final class MapPicture {
  private static final double[] BREAKS = {-2.5, -1.5, -0.5, 0.5, 1.5, 2.5};

  /**
   * The order in which the classes are drawn. The extreme ones come last, so that the others cannot
   * hide them.
   */
  private static final int[] DRAWING_ORDER = {3, 2, 4, 1, 5, 0, 6};

  /** The limit on the SVG's length, which keeps the page under 3 MB with room for all else. */
  private static final int MOST_CHARACTERS = 1_500_000;

  private final ResidualMap map;

  /** A polygon's corner is left out if it is nearer than this to the corner before. */
  private final int step;

  private final StringBuilder[] areas = builders();
  private final StringBuilder[] dots = builders();

  private MapPicture(ResidualMap map, int step) {
    this.map = map;
    this.step = step;
  }

  private static StringBuilder[] builders() {
    return Stream.generate(StringBuilder::new)
        .limit(BREAKS.length + 1)
        .toArray(StringBuilder[]::new);
  }

  static String svg(ResidualMap map) {
    String svg = new MapPicture(map, 1).draw();
    for (int step = 2; svg.length() > MOST_CHARACTERS; step *= 2) {
      svg = new MapPicture(map, step).draw();
    }
    return svg;
  }

  /** What each class holds, in the order of the styles c0, c1 and so on. */
  static List<String> classes() {
    List<String> ends =
        Arrays.stream(BREAKS).mapToObj(end -> Text.exact(end).replace('-', '−')).toList();
    return IntStream.rangeClosed(0, BREAKS.length)
        .mapToObj(
            at ->
                at == 0
                    ? "below " + ends.get(0)
                    : at == BREAKS.length
                        ? "above " + ends.get(at - 1)
                        : ends.get(at - 1) + " to " + ends.get(at))
        .toList();
  }

  private String draw() {
    long side = Math.round(map.cell());
    for (int i = 0; i < map.values().length; i++) {
      double value = map.values()[i];
      int shade = (int) Arrays.stream(BREAKS).filter(end -> value > end).count();
      String corner = "M" + Math.round(map.x()[i]) + " " + Math.round(map.y()[i]);
      if (side > 0) {
        areas[shade].append(corner).append("h" + side + "v" + side + "h-" + side + "z");
      } else if (map.shapes().isEmpty() || !addShape(map.shapes().get(i), areas[shade])) {
        dots[shade].append(corner).append("h0");
      }
    }
    boolean noAreas = Arrays.stream(areas).allMatch(StringBuilder::isEmpty);
    long dot =
        noAreas ? Math.round(Math.max(12, Math.min(70, 1100 / Math.sqrt(map.placed())))) : 10;
    long width = Math.round(map.frame().width()) + side + 2 * dot;
    long height = Math.round(map.frame().height()) + side + 2 * dot;
    StringBuilder svg =
        new StringBuilder(
            "<svg role=\"img\" aria-label=\"Map of the residuals\" viewBox=\"%s %s %s %s\">\n"
                .formatted(-dot, -dot, width, height));
    addPaths(svg, areas, side > 0 ? "cells" : "areas", side > 0 ? 0 : map.placed() > 1000 ? 1 : 3);
    addPaths(svg, dots, "dots", dot);
    for (boolean high : List.of(true, false)) {
      String marks =
          Lists.join(
              "",
              Lists.filter(map.spots(), spot -> spot.high() == high),
              spot ->
                  "M%s %sm-22 %sh44l-22 %sz"
                      .formatted(spot.x(), spot.y(), high ? 13 : -13, high ? -38 : 38));
      svg.append(marks.isEmpty() ? "" : "<path class=\"spots\" d=\"" + marks + "\"/>\n");
    }
    return svg.append("</svg>\n").toString();
  }

  private static void addPaths(StringBuilder svg, StringBuilder[] paths, String kind, long stroke) {
    for (int shade : DRAWING_ORDER) {
      if (!paths[shade].isEmpty()) {
        svg.append(
            "<path class=\"%s c%s\" stroke-width=\"%s\" d=\"".formatted(kind, shade, stroke));
        svg.append(paths[shade]).append("\"/>\n");
      }
    }
  }

  /** Adds the shape to the path, and returns whether any of it is large enough to see. */
  private boolean addShape(Geometry shape, StringBuilder path) {
    int before = path.length();
    for (Object part : PolygonExtracter.getPolygons(shape)) {
      // Holes must run the other way round.
      Polygon polygon = (Polygon) ((Polygon) part).norm();
      if (addRing(polygon.getExteriorRing(), path)) {
        for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
          addRing(polygon.getInteriorRingN(hole), path);
        }
      }
    }
    return path.length() > before;
  }

  private boolean addRing(LinearRing ring, StringBuilder path) {
    int start = path.length();
    int corners = 0;
    long lastX = 0;
    long lastY = 0;
    Coordinate[] all = ring.getCoordinates();
    for (int at = 0; at < all.length - 1; at++) {
      long x = Math.round(map.frame().across(all[at].x));
      long y = Math.round(map.frame().down(all[at].y));
      if (at == 0 || Math.max(Math.abs(x - lastX), Math.abs(y - lastY)) >= step) {
        path.append(corners == 0 ? 'M' : corners == 1 ? 'l' : ' ')
            .append(x - lastX)
            .append(' ')
            .append(y - lastY);
        lastX = x;
        lastY = y;
        corners++;
      }
    }
    if (corners < 3) {
      path.setLength(start);
      return false;
    }
    path.append('z');
    return true;
  }
}
