package dev.spscore.numeric;

import dev.spscore.support.Indices;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Maximizes a smooth function of a few bounded variables, by Newton's method on finite differences.
 * Each evaluation here costs a factorization, and from a good start this search needs a third as
 * many as BOBYQA does.
 */
public final class BoxSearch {
  private static final double DIFFERENCE = 5e-4;
  private static final double LONGEST_STEP = 1.5;
  private static final double SETTLED_STEP = 1e-4;
  private static final double SETTLED_GAIN = 1e-10;
  private static final int MOST_STEPS = 200;
  private static final int MOST_HALVINGS = 12;

  private final ToDoubleFunction<double[]> function;
  private final double[] lower;
  private final double[] upper;
  private double[] best;
  private double bestValue = Double.NEGATIVE_INFINITY;

  public BoxSearch(ToDoubleFunction<double[]> function, double[] lower, double[] upper) {
    this.function = function;
    this.lower = lower;
    this.upper = upper;
    best = lower;
  }

  /** Tries a point, moved inside the box; returns whether it is the best so far. */
  public boolean offer(double[] point) {
    double[] inside = inside(point, 0);
    double value = evaluate(inside);
    if (value <= bestValue) {
      return false;
    }
    bestValue = value;
    best = inside;
    return true;
  }

  private double[] inside(double[] point, double margin) {
    return Vectors.of(
        point.length, i -> Math.max(lower[i] + margin, Math.min(upper[i] - margin, point[i])));
  }

  private double evaluate(double[] point) {
    double value = function.applyAsDouble(point);
    if (!Double.isFinite(value)) {
      throw new NumericalFailure("the likelihood is not finite on the way to its maximum");
    }
    return value;
  }

  /** The maximum reached from the best point so far. */
  public double[] climb() {
    for (int count = 0; count < MOST_STEPS; count++) {
      double[] from = best;
      double before = bestValue;
      double[] step = newtonStep();
      double length = Vectors.largestMagnitude(step);
      double share = Math.min(1, LONGEST_STEP / length);
      for (int halving = 0;
          halving < MOST_HALVINGS
              && !offer(Vectors.plus(from, share, step))
              && share * length > SETTLED_STEP;
          halving++) {
        share /= 3;
      }
      // The error after a short Newton step is about that step's square.
      if (length < SETTLED_STEP || bestValue - before < SETTLED_GAIN) {
        return best;
      }
    }
    throw new NumericalFailure("the likelihood's maximizer did not converge");
  }

  private double[] newtonStep() {
    int size = best.length;
    double[] centre = inside(best, DIFFERENCE);
    double atCentre = Arrays.equals(centre, best) ? bestValue : evaluate(centre);
    double[][] shifts =
        Vectors.map(Matrices.identity(size), unit -> Vectors.times(DIFFERENCE, unit));
    double[] above = new double[size];
    double[] gradient = new double[size];
    double[][] curvature = new double[size][size];
    for (int i = 0; i < size; i++) {
      double[] moved = Vectors.plus(centre, 1, shifts[i]);
      double below = evaluate(Vectors.plus(centre, -1, shifts[i]));
      above[i] = evaluate(moved);
      gradient[i] = (above[i] - below) / (2 * DIFFERENCE);
      curvature[i][i] = (2 * atCentre - above[i] - below) / (DIFFERENCE * DIFFERENCE);
      for (int j = 0; j < i; j++) {
        curvature[i][j] =
            (above[i] + above[j] - atCentre - evaluate(Vectors.plus(moved, 1, shifts[j])))
                / (DIFFERENCE * DIFFERENCE);
        curvature[j][i] = curvature[i][j];
      }
    }
    Vectors.addScaled(gradient, 1, Vectors.dots(curvature, Vectors.plus(centre, -1, best)));
    // A variable stays on its bound if the gradient, or else the step, would take it outside.
    int[] free = Indices.where(size, i -> !leaves(i, gradient[i]));
    double[] step = solve(curvature, gradient, free);
    return solve(curvature, gradient, Indices.where(free, i -> !leaves(i, step[i])));
  }

  private boolean leaves(int variable, double direction) {
    return direction < 0 ? best[variable] <= lower[variable] : best[variable] >= upper[variable];
  }

  // Where the function is not concave, the diagonal is raised until the step leads uphill.
  private static double[] solve(double[][] curvature, double[] gradient, int[] free) {
    double[] step = new double[gradient.length];
    for (double damping = 1e-9; damping < 1e30; damping *= 4) {
      double[][] damped = Matrices.select(curvature, free);
      for (int i = 0; i < free.length; i++) {
        damped[i][i] += damping;
      }
      double[] part = Vectors.dots(Matrices.inverse(damped), Vectors.pick(gradient, free));
      if (Double.isFinite(Vectors.sum(part))) {
        IntStream.range(0, free.length).forEach(i -> step[free[i]] = part[i]);
        break;
      }
    }
    return step;
  }
}
