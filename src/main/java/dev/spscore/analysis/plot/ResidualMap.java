package dev.spscore.analysis.plot;

import dev.spscore.geometry.MapFrame;
import dev.spscore.model.MapShapes;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;

/**
 * Standardized residuals where they lie. Many rows are binned in square cells, and a cell's value
 * is then its sum over the root of its count, which has the same spread under independence.
 *
 * @param frame takes the data's coordinates to those of {@code x} and {@code y}
 * @param shapes in the data's coordinates; empty for points and cells
 * @param cell the side of a cell; zero if each row is shown
 * @param placed the rows that have a place, of {@code rows} in the period
 * @param locator finds the spots from a sign for each row
 */
public record ResidualMap(
    MapFrame frame,
    double[] x,
    double[] y,
    double[] values,
    List<Geometry> shapes,
    double cell,
    int period,
    int placed,
    int rows,
    Function<double[], List<Spot>> locator,
    List<Spot> spots) {
  private static final int MOST_CELLS = 6400;
  private static final int ROWS_IN_CELL = 12;

  /** Hot spots this near each other share a mark. */
  private static final int SPOT_SPACING = 30;

  /** A high residual among high ones, or else a low one among low ones. */
  public record Spot(long x, long y, boolean high) {}

  /**
   * This map with hot spots, from a sign for each of the data's rows: 1 for high, −1 for low, and
   * anything else for neither.
   */
  public ResidualMap withSpots(double[] signs) {
    return new ResidualMap(
        frame,
        x,
        y,
        values,
        shapes,
        cell,
        period,
        placed,
        rows,
        none -> List.of(),
        locator.apply(signs));
  }

  private static List<Spot> spots(double[] x, double[] y, double[] signs) {
    Map<Spot, Spot> byCell = new LinkedHashMap<>();
    for (int i : Indices.where(signs.length, at -> Math.abs(signs[at]) == 1)) {
      Spot spot = new Spot(Math.round(x[i]), Math.round(y[i]), signs[i] > 0);
      byCell.putIfAbsent(new Spot(spot.x / SPOT_SPACING, spot.y / SPOT_SPACING, spot.high), spot);
    }
    return List.copyOf(byCell.values());
  }

  /** The map of the residuals of all the data's rows. Empty if no row has a place. */
  public static Optional<ResidualMap> of(MapShapes mapShapes, Periods periods, double[] residuals) {
    int first = periods.starts()[mapShapes.period()];
    int rows = mapShapes.x().length;
    int[] placed =
        Indices.where(rows, i -> Math.abs(mapShapes.x()[i]) + Math.abs(mapShapes.y()[i]) < 1e100);
    if (placed.length == 0) {
      return Optional.empty();
    }
    double scale = Math.sqrt(residuals.length / Vectors.squaredNorm(residuals));
    double[] values = Vectors.of(placed, i -> scale * residuals[first + i]);
    double[] x = Vectors.pick(mapShapes.x(), placed);
    double[] y = Vectors.pick(mapShapes.y(), placed);
    List<Geometry> shapes =
        mapShapes.shapes().isEmpty() ? List.of() : Lists.of(placed, mapShapes.shapes()::get);
    MapFrame frame = MapFrame.around(x, y, shapes, mapShapes.degrees());
    Arrays.setAll(x, i -> frame.across(x[i]));
    Arrays.setAll(y, i -> frame.down(y[i]));
    ResidualMap map =
        new ResidualMap(
            frame,
            x,
            y,
            values,
            shapes,
            0,
            mapShapes.period(),
            placed.length,
            rows,
            signs -> spots(x, y, Vectors.of(placed, i -> signs[first + i])),
            List.of());
    return Optional.of(placed.length > MapShapes.MOST_SHOWN ? map.binned() : map);
  }

  private ResidualMap binned() {
    double area = Math.max(1, frame.width()) * Math.max(1, frame.height());
    double side =
        Math.ceil(Math.max(8, Math.sqrt(area / Math.min(MOST_CELLS, placed / ROWS_IN_CELL))));
    int columns = (int) (frame.width() / side) + 1;
    double[] counts = new double[columns * ((int) (frame.height() / side) + 1)];
    double[] sums = new double[counts.length];
    for (int i = 0; i < values.length; i++) {
      int row = (int) (y[i] / side);
      int at = row * columns + (int) (x[i] / side);
      counts[at]++;
      sums[at] += values[i];
    }
    int[] cells = Indices.where(counts.length, at -> counts[at] > 0);
    return new ResidualMap(
        frame,
        Vectors.of(cells, at -> at % columns * side),
        Arrays.stream(cells).map(at -> at / columns).mapToDouble(row -> row * side).toArray(),
        Vectors.of(cells, at -> sums[at] / Math.sqrt(counts[at])),
        List.of(),
        side,
        period,
        placed,
        rows,
        locator,
        spots);
  }
}
