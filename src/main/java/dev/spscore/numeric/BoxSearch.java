package dev.spscore.numeric;

import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Maximizes a function of two or three bounded variables by BOBYQA, keeping the best point seen.
 */
public final class BoxSearch {
  private static final double FIRST_RADIUS = 0.2;
  private static final double LAST_RADIUS = 1e-7;
  private static final int MOST_EVALUATIONS = 1500;
  private static final int MOST_STARTS = 4;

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

  /** Tries a starting point; returns whether it is the best so far. */
  public boolean offer(double[] point) {
    double before = bestValue;
    evaluate(point);
    return bestValue > before;
  }

  private double evaluate(double[] point) {
    double[] inside = new double[point.length];
    Arrays.setAll(inside, i -> Math.max(lower[i], Math.min(upper[i], point[i])));
    double value = function.applyAsDouble(inside);
    if (!Double.isFinite(value)) {
      throw new NumericalFailure("the likelihood is not finite on the way to its maximum");
    }
    if (value > bestValue) {
      bestValue = value;
      best = inside;
    }
    return value;
  }

  /** The maximum reached from the best point so far. */
  public double[] climb() {
    double radius = FIRST_RADIUS;
    for (int start = 0; start < MOST_STARTS; start++) {
      double before = bestValue;
      // A run that ends short of a point seen earlier has not examined that point.
      if (run(radius) || (start > 0 && bestValue - before <= 1e-9)) {
        return best;
      }
      radius /= 10;
    }
    throw new NumericalFailure("the likelihood's maximizer did not converge");
  }

  private boolean run(double radius) {
    int size = best.length;
    try {
      double reached =
          new BOBYQAOptimizer((size + 1) * (size + 2) / 2, radius, LAST_RADIUS)
              .optimize(
                  new MaxEval(MOST_EVALUATIONS),
                  new ObjectiveFunction(this::evaluate),
                  GoalType.MAXIMIZE,
                  new InitialGuess(best),
                  new SimpleBounds(lower, upper))
              .getValue();
      return reached >= bestValue - 1e-9;
    } catch (TooManyEvaluationsException slow) {
      return false;
    } catch (MathIllegalStateException stalled) {
      // Rounding has flattened the model of the function, usually at the maximum itself.
      return false;
    }
  }
}
