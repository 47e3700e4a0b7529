package dev.spscore.robust;

import static java.util.Objects.requireNonNull;

import dev.spscore.numeric.Chebyshev;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;

/**
 * The test of every value in a range, by a moment over its standard deviation. The values that the
 * test does not reject are a confidence set, however weakly the moment identifies them. The moment
 * is evaluated in two rounds: on a grid, and then within the cells that hold a root or an edge of
 * the set.
 */
public final class InvertedTest {
  /**
   * How far the grid reaches in logit coordinates: to about a thousandth of the range from its
   * ends.
   */
  public static final double REACH = 7;

  private static final int DEGREE = 6;
  private static final int STEPS_IN_A_CELL = 32;

  private final Interval range;
  private final double critical;
  private final double[] grid = new LineSearch(-REACH, REACH).grid();

  /** The figures at each point of the grid, as {@link #standardized} gives them. */
  private final double[][] onGrid;

  /** By cell, the Chebyshev coefficients of each figure. */
  private final Map<Integer, double[][]> refined = new HashMap<>();

  private final List<Root> roots = new ArrayList<>();

  /**
   * Values of the parameter in increasing order, so close together that no root or edge is missed
   * between them.
   */
  private final double[] points;

  /** A value at which the moment is zero, with its slope there. */
  public record Root(double value, double slope) {}

  /**
   * The function gives the moment, its variance and any further figures, at each of many values.
   *
   * @param critical the square of the statistic from which a value is rejected
   */
  InvertedTest(Function<double[], double[][]> moments, Interval range, double critical) {
    this.range = range;
    this.critical = critical;
    double[][] coarse = moments.apply(Vectors.each(grid, range::fromLine));
    onGrid = Vectors.map(coarse, InvertedTest::overDeviation);
    int[] cells =
        Indices.where(
            grid.length - 1,
            cell ->
                onGrid[cell][0] * onGrid[cell + 1][0] <= 0
                    || accepts(onGrid[cell][0]) != accepts(onGrid[cell + 1][0]));
    int inner = DEGREE - 1;
    double[][] fine =
        moments.apply(
            Vectors.of(
                inner * cells.length,
                at -> valueAt(cells[at / inner], Chebyshev.node(1 + at % inner, DEGREE))));
    DoubleStream.Builder all = DoubleStream.builder();
    Arrays.stream(grid).map(range::fromLine).forEach(all);
    for (int at = 0; at < cells.length; at++) {
      int cell = cells[at];
      double[][] nodes =
          Vectors.append(
              Vectors.append(
                  new double[][] {coarse[cell + 1]},
                  Arrays.copyOfRange(fine, at * inner, (at + 1) * inner)),
              coarse[cell]);
      refined.put(
          cell,
          Vectors.columns(
              nodes[0].length, part -> Chebyshev.coefficients(Vectors.row(nodes, part))));
      double[] steps =
          Vectors.of(STEPS_IN_A_CELL + 1, step -> valueAt(cell, 2.0 * step / STEPS_IN_A_CELL - 1));
      Arrays.stream(steps).forEach(all);
      IntStream.range(0, STEPS_IN_A_CELL)
          .forEach(step -> findRoot(cell, steps[step], steps[step + 1]));
    }
    roots.forEach(root -> all.add(root.value));
    points = all.build().sorted().distinct().toArray();
  }

  private boolean accepts(double statistic) {
    return statistic * statistic <= critical;
  }

  /**
   * The parameter's value at a place in a cell, which runs from −1 at the cell's start to 1 at its
   * end.
   */
  private double valueAt(int cell, double place) {
    return range.fromLine(grid[cell] + (place + 1) / 2 * (grid[cell + 1] - grid[cell]));
  }

  private double placeIn(int cell, double value) {
    return 2 * (range.toLine(value) - grid[cell]) / (grid[cell + 1] - grid[cell]) - 1;
  }

  private void findRoot(int cell, double from, double to) {
    double[][] series = requireNonNull(refined.get(cell));
    UnivariateFunction moment = value -> Chebyshev.evaluate(series[0], placeIn(cell, value));
    if (moment.value(from) > 0 == moment.value(to) > 0) {
      return;
    }
    double root =
        new BisectionSolver(1e-12 * (Math.abs(from) + Math.abs(to))).solve(200, moment, from, to);
    double step = 1e-3 * (to - from);
    // Where the instrument itself vanishes, so does the variance, and the sign changes without a
    // root.
    if (Chebyshev.evaluate(series[1], placeIn(cell, root)) > 1e-6 * Math.abs(series[1][0])) {
      roots.add(
          new Root(root, (moment.value(root + step) - moment.value(root - step)) / (2 * step)));
    }
  }

  private static double[] overDeviation(double[] figures) {
    return Vectors.times(1 / Math.sqrt(figures[1]), figures);
  }

  /**
   * The moment, its variance and any further figures at the given value, each over the moment's
   * standard deviation. Far from roots and edges they are interpolated roughly.
   */
  double[] standardized(double value) {
    int found = Arrays.binarySearch(grid, range.toLine(value));
    int cell = Math.max(0, Math.min(grid.length - 2, found < 0 ? -found - 2 : found));
    double place = placeIn(cell, value);
    double[][] series = refined.get(cell);
    if (series == null) {
      return Vectors.plus(
          Vectors.times((1 - place) / 2, onGrid[cell]), (1 + place) / 2, onGrid[cell + 1]);
    }
    double[] figures = Vectors.of(series.length, j -> Chebyshev.evaluate(series[j], place));
    return figures[1] > 1e-6 * Math.abs(series[1][0]) ? overDeviation(figures) : onGrid[cell];
  }

  /** The square of the statistic. */
  public double statistic(double value) {
    return Math.pow(standardized(value)[0], 2);
  }

  /**
   * The root to report. The moment falls through the true value, so a falling root is preferred; of
   * several, the one nearest to zero claims least.
   */
  public Optional<Root> root() {
    return roots.stream()
        .min(
            Comparator.<Root, Boolean>comparing(root -> root.slope > 0)
                .thenComparingDouble(root -> Math.abs(root.value)));
  }

  /**
   * The interval from the least to the greatest value whose statistic does not exceed {@code most}.
   */
  public Optional<Interval> hull(double most) {
    return Interval.hull(points, value -> statistic(value) <= most);
  }

  /** The pieces of the confidence set, in increasing order. */
  public List<Interval> pieces() {
    List<Interval> pieces = new ArrayList<>();
    for (int from = 0, to = 1; to < points.length; to++) {
      if (to == points.length - 1 || statistic(points[to]) > critical) {
        Interval.hull(
                Arrays.copyOfRange(points, from, to + 1), value -> statistic(value) <= critical)
            .ifPresent(pieces::add);
        from = to;
      }
    }
    return pieces;
  }
}
