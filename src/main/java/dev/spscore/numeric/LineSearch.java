package dev.spscore.numeric;

import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/** Maximizes functions of one variable, whose features have a width of about one, on a segment. */
public record LineSearch(double lowest, double highest, double[] grid) implements Serializable {
  private static final double GRID_STEP = 0.15;
  private static final double FIRST_STEP = 0.02;
  private static final double DIFFERENCE = 1e-4;

  /** A maximum. */
  public record Peak(double position, double value) {}

  /** A search on a segment that holds zero. The grid is finest at zero, and widens outwards. */
  public LineSearch(double lowest, double highest) {
    this(
        lowest,
        highest,
        IntStream.rangeClosed(-40, 40)
            .mapToDouble(i -> Math.max(lowest, Math.min(highest, Math.sinh(i * GRID_STEP))))
            .distinct()
            .toArray());
  }

  /** The highest maximum. */
  public Peak best(DoubleUnaryOperator function) {
    return peaks(function, Double.POSITIVE_INFINITY).get(0);
  }

  /**
   * Every maximum that the grid shows, highest first. The grid is walked upwards, and left once the
   * function has fallen more than {@code giveUpBelow} below its best.
   */
  public List<Peak> peaks(DoubleUnaryOperator function, double giveUpBelow) {
    double[] values = Vectors.filled(grid.length, Double.NEGATIVE_INFINITY);
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < grid.length && (i == 0 || !(best - values[i - 1] > giveUpBelow)); i++) {
      values[i] = evaluate(function, grid[i]);
      best = Math.max(best, values[i]);
    }
    List<Peak> peaks = new ArrayList<>();
    for (int i = 0; i < grid.length; i++) {
      int left = Math.max(0, i - 1);
      int right = Math.min(grid.length - 1, i + 1);
      if (Double.isFinite(values[i])
          && (i == 0 || values[i] > values[left])
          && values[i] >= values[right]) {
        peaks.add(refine(function, grid[left], new Peak(grid[i], values[i]), grid[right]));
      }
    }
    if (peaks.isEmpty()) {
      throw new NumericalFailure("the likelihood has no finite maximum");
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.value));
    return peaks;
  }

  /** The maximum reached by walking uphill, without looking at the function far from the path. */
  public Peak climb(DoubleUnaryOperator function, double start) {
    Peak middle = at(function, start);
    Peak left = at(function, start - FIRST_STEP);
    Peak right = at(function, start + FIRST_STEP);
    for (double step = 2 * FIRST_STEP;
        Math.max(left.value, right.value) > middle.value;
        step *= 2) {
      if (right.value > left.value) {
        left = middle;
        middle = right;
        right = at(function, middle.position + step);
      } else {
        right = middle;
        middle = left;
        left = at(function, middle.position - step);
      }
    }
    if (!Double.isFinite(middle.value)) {
      throw new NumericalFailure("the likelihood has no finite maximum");
    }
    return refine(function, left.position, middle, right.position);
  }

  private Peak at(DoubleUnaryOperator function, double position) {
    double inside = Math.max(lowest, Math.min(highest, position));
    return new Peak(inside, evaluate(function, inside));
  }

  private static double evaluate(DoubleUnaryOperator function, double position) {
    double value = function.applyAsDouble(position);
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }

  private Peak refine(DoubleUnaryOperator function, double left, Peak start, double right) {
    UnivariatePointValuePair found =
        new BrentOptimizer(1e-12, 1e-6)
            .optimize(
                MaxEval.unlimited(),
                new UnivariateObjectiveFunction(
                    x -> Math.max(-Double.MAX_VALUE, evaluate(function, x))),
                GoalType.MAXIMIZE,
                new SearchInterval(left, right, start.position));
    double x = found.getPoint();
    if (x - DIFFERENCE < lowest || x + DIFFERENCE > highest) {
      Peak end = at(function, x - DIFFERENCE < lowest ? lowest : highest);
      return end.value >= found.getValue() ? end : new Peak(x, found.getValue());
    }
    // Comparing values finds half the digits of a maximum; one Newton step finds most of the rest.
    double below = function.applyAsDouble(x - DIFFERENCE);
    double above = function.applyAsDouble(x + DIFFERENCE);
    double curvature = below + above - 2 * found.getValue();
    double step = DIFFERENCE * (below - above) / (2 * curvature);
    return curvature < 0 && Math.abs(step) < DIFFERENCE
        ? at(function, x + step)
        : new Peak(x, found.getValue());
  }
}
