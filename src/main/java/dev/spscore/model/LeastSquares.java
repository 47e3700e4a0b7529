package dev.spscore.model;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;

/** The least-squares fit of a response: Q'y and the residuals. */
public record LeastSquares(double[] coordinates, double[] residuals) {
  public static final String PERFECT_FIT =
      "the regression fits perfectly, so the residuals are rounding error";

  public static LeastSquares of(Basis basis, double[] y) {
    return new LeastSquares(basis.coordinates(y), basis.residual(y));
  }

  /**
   * Whether the residuals are no more than rounding in the fitted values, judged by the two sums of
   * squares.
   */
  public static boolean isPerfect(double residualSquares, double fittedSquares) {
    return residualSquares <= 1e-23 * fittedSquares;
  }

  public boolean isPerfect() {
    return isPerfect(Vectors.squaredNorm(residuals), Vectors.squaredNorm(coordinates));
  }

  /** Returns this fit, or fails if it is perfect and so leaves nothing to model. */
  public LeastSquares requireResiduals() {
    if (isPerfect()) {
      throw new NumericalFailure(PERFECT_FIT);
    }
    return this;
  }

  /** The residuals' variance, u'u/n. */
  public double variance() {
    return Vectors.squaredNorm(residuals) / residuals.length;
  }
}
