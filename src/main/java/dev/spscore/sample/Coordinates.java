package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.geometry.Centroids;
import dev.spscore.io.Notes;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.Table;
import dev.spscore.option.Metric;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Each row's x and y, or NaN, checked against what their source says about them.
 *
 * @param distanceUnit the unit of the distances between the points, in words
 */
record Coordinates(double[] x, double[] y, String distanceUnit) {
  private static final Pattern LATITUDE = named("lat|latitude");
  private static final Pattern LONGITUDE = named("lon|long|lng|longitude");

  /**
   * Matches one of the words within a column's name: as a word of its own, or in the Census
   * Bureau's INTPTLAT and INTPTLON.
   */
  private static Pattern named(String words) {
    return Pattern.compile(
        "(?:^|[^\\p{L}]|(?<=\\p{Ll})(?=\\p{Lu})|(?i:intpt))(?i:"
            + words
            + ")(?!\\p{Ll}|\\p{Lu}{2})");
  }

  /** Reads coordinates from two columns of numbers, or as the centroids of one column of shapes. */
  static Coordinates of(Table table, List<String> columns, Metric metric, Notes notes) {
    Coordinates read;
    boolean degrees;
    if (columns.size() == 1) {
      GeometryColumn shapes = GeometryColumn.of(table, columns.get(0));
      degrees = shapes.unit().isDegree();
      double[][] centres = Centroids.of(shapes.shapes(), degrees || metric == Metric.GREAT_CIRCLE);
      String planar =
          shapes.unit().name().isEmpty()
              ? "the unit of the shapes' coordinates, which their source does not name"
              : "the unit of the shapes' coordinate system, the " + shapes.unit().name();
      read = new Coordinates(centres[0], centres[1], unit(metric, planar));
    } else {
      String first = table.spelling(columns.get(0));
      String second = table.spelling(columns.get(1));
      if (metric == Metric.GREAT_CIRCLE) {
        checkOrder(first, second, notes);
      }
      degrees = areNamedAsDegrees(first, second) || areNamedAsDegrees(second, first);
      String planar = "the unit of the columns " + first + " and " + second;
      read = new Coordinates(table.numbers(first), table.numbers(second), unit(metric, planar));
    }
    if (degrees && metric == Metric.PLANAR && read.couldBeDegrees()) {
      notes.add(
          "The coordinates in "
              + table.source()
              + " are degrees, and a degree of longitude shrinks towards the poles, so planar distances are distorted. Use --metric great-circle.");
    }
    return read;
  }

  private static String unit(Metric metric, String planar) {
    return metric == Metric.GREAT_CIRCLE ? "kilometres" : planar;
  }

  boolean hasPlace(int row) {
    return !Double.isNaN(x[row] + y[row]);
  }

  /** Refuses any of the given rows whose coordinates are out of range for the metric. */
  void checkRange(Table table, int[] rows, Metric metric) {
    for (int i : rows) {
      if (metric == Metric.GREAT_CIRCLE && (Math.abs(y[i]) > 90 || x[i] < -180 || x[i] > 360)) {
        throw new InputException(
            "%s: %s. Give longitude and then latitude in degrees, or use --metric planar for projected coordinates."
                .formatted(
                    table.locate(i),
                    Math.abs(y[i]) > 90
                        ? "the latitude " + Text.exact(y[i]) + " is outside -90 to 90"
                        : "the longitude " + Text.exact(x[i]) + " is outside -180 to 360"));
      }
      if (Math.abs(x[i]) + Math.abs(y[i]) > 1e100) {
        throw new InputException(
            table.locate(i) + ": the coordinates are too large to be a place.");
      }
    }
  }

  static boolean areNamedAsDegrees(String east, String north) {
    return is(LONGITUDE, east) && is(LATITUDE, north);
  }

  /** The two coordinate columns, swapped if their names show that the latitude comes first. */
  static List<String> eastThenNorth(List<String> columns) {
    return areNamedAsDegrees(columns.get(1), columns.get(0))
        ? List.of(columns.get(1), columns.get(0))
        : columns;
  }

  private static boolean is(Pattern kind, String name) {
    return kind.matcher(name).find();
  }

  private boolean couldBeDegrees() {
    return Stream.of(x, y)
        .flatMapToDouble(Arrays::stream)
        .noneMatch(value -> Math.abs(value) > 360);
  }

  private static void checkOrder(String first, String second, Notes notes) {
    String swapped = "--coords " + second + "," + first;
    if ((is(LATITUDE, first) && !is(LONGITUDE, first))
        || (is(LONGITUDE, second) && !is(LATITUDE, second))) {
      throw new InputException(
          "Great-circle coordinates are longitude and then latitude, so %s,%s is the wrong way round. Give %s."
              .formatted(first, second, swapped));
    }
    if (first.equalsIgnoreCase("y") && second.equalsIgnoreCase("x")) {
      notes.add(
          "%s was taken for the longitude. If it is the latitude, give %s."
              .formatted(Text.quote(first), swapped));
    }
  }
}
