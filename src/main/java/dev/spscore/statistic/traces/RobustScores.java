package dev.spscore.statistic.traces;

import dev.spscore.engine.Later;
import dev.spscore.support.NumericalFailure;

/**
 * One response's scores, with variances that allow any variances of the errors.
 *
 * @param error u'Hu and its variance V_q for W₂, which fails if there is no H
 * @param lag u'Hu and V_q for W₁
 * @param linear u'm and its variance V_l
 */
public record RobustScores(
    Later<Score> error, Later<Score> lag, Later<Score> linear, boolean hasOneMatrix) {
  /** A score and its variance; both zero where the score is nothing but rounding. */
  public record Score(double value, double variance) {
    public static final Score NONE = new Score(0, 0);

    /**
     * The score u'm, or {@link #NONE} if m is only rounding error.
     *
     * @param centred the squared norm of Wŷ, of which m is the residual, without its effects or its
     *     mean
     * @param whole the squared norm of Wŷ itself, against which alone a large mean would hide m
     */
    public static Score linear(
        double value, double variance, double squares, double centred, double whole) {
      return squares <= 1e-10 * centred + 1e-24 * whole ? NONE : new Score(value, variance);
    }

    /**
     * The score u'Hu, with a variance from ‖Z'(H + H')Z‖² off its diagonal and the size of the
     * terms that cancelled in that norm.
     */
    public static Score quadratic(double value, double squares, double size) {
      return new Score(value, squares > 1e-13 * size ? squares / 2 : Double.NaN);
    }

    public double standardized(String whenNone) {
      if (equals(NONE)) {
        throw new NumericalFailure(whenNone);
      }
      return value / Math.sqrt(variance);
    }
  }
}
