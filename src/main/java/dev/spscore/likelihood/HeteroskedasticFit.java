package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;

/**
 * The regression fitted with the log of each error's variance Ωᵢᵢ linear in a constant and some
 * columns.
 *
 * @param standardized Ω^(−½)(y − Xβ)
 * @param deviations the square roots of Ωᵢᵢ
 */
public record HeteroskedasticFit(double[] standardized, double[] deviations) {
  private static final int MOST_STEPS = 5000;

  /** Alternates weighted least squares with a Newton step for the log variances. */
  public static HeteroskedasticFit of(Basis regressors, Basis variance, double[] y) {
    LeastSquares ordinary = LeastSquares.of(regressors, y).requireResiduals();
    int n = y.length;
    double[] logVariance = Vectors.filled(n, Math.log(ordinary.variance()));
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] weight = Vectors.each(logVariance, value -> Math.exp(-value / 2));
      if (Vectors.largestMagnitude(weight) * Math.sqrt(ordinary.variance()) > 1e10) {
        break;
      }
      double[] standardized =
          Basis.of(n, Vectors.map(regressors.columns(), q -> Vectors.product(q, weight)))
              .residual(Vectors.product(ordinary.residuals(), weight));
      double[] squares = Vectors.product(standardized, standardized);
      double[] change = newtonStep(variance, squares);
      if (Vectors.largestMagnitude(change) < 1e-11) {
        return new HeteroskedasticFit(standardized, Vectors.each(weight, value -> 1 / value));
      }
      // Steps of at most one in any log variance stay where the quadratic model holds.
      Vectors.addScaled(logVariance, Math.min(1, 1 / Vectors.largestMagnitude(change)), change);
    }
    throw new NumericalFailure(
        "the fit of the variance did not converge; some units may be fitted exactly");
  }

  private static double[] newtonStep(Basis variance, double[] squares) {
    double[][] z = variance.columns();
    double[] score =
        variance.coordinates(Vectors.plus(squares, -1, Vectors.filled(squares.length, 1)));
    double[][] inverse =
        Matrices.inverse(
            Vectors.cross(z, Vectors.map(z, column -> Vectors.product(column, squares))));
    double[] step = Vectors.dots(inverse, score);
    if (!Double.isFinite(Vectors.sum(step))) {
      throw new NumericalFailure(
          "the fit of the variance is singular; some units may be fitted exactly");
    }
    return variance.combine(step);
  }
}
