package dev.spscore.robust;

import dev.spscore.engine.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.List;

/**
 * Least squares on transformed data, reduced to a few rows with the same cross-products. The
 * outcome is the residual of the first fit, on untransformed data, so that a large mean costs no
 * digits.
 */
public final class SmallFit {
  private final FittedRows rows;
  private final TallBasis tall;
  private final Basis basis;
  private final double[] first;
  private final double[] shift;
  private final double[] residuals;

  /**
   * Takes the first fit's coordinates, the regressors' columns of Q after the transformation, and
   * the first fit's residual after it.
   */
  SmallFit(
      FittedRows rows, TallBasis tall, double[] first, double[][] regressors, double[] outcome) {
    this.first = first;
    this.rows = rows;
    this.tall = tall;
    basis = Basis.of(outcome.length, regressors);
    if (basis.rank() < regressors.length) {
      throw new NumericalFailure(TallBasis.NEARLY_DEPENDENT);
    }
    shift = slopes(outcome);
    residuals = basis.residual(outcome);
    if (Vectors.squaredNorm(residuals) <= 1e-20 * rows.response().residualSquares()) {
      throw new NumericalFailure(LeastSquares.PERFECT_FIT);
    }
  }

  /** The slopes of a column on the transformed regressors, as coordinates along Q. */
  double[] slopes(double[] column) {
    return basis.coefficients(basis.coordinates(column));
  }

  /** How far this fit's coordinates are from the first fit's. */
  double[] shift() {
    return shift;
  }

  /** u'x, the product of the residuals with a column x. */
  double alongResiduals(double[] column) {
    return Vectors.dot(residuals, column);
  }

  /** u'u, times the square of the response's scale. */
  public double squares() {
    return Vectors.squaredNorm(residuals);
  }

  Field residuals() {
    return tall.combination(residuals);
  }

  /** What the transformed regressors leave of a column. */
  Field rest(double[] column) {
    return tall.combination(basis.residual(column));
  }

  /** An orthonormal basis of the transformed regressors. */
  List<Field> regressors() {
    return Lists.map(Arrays.asList(basis.columns()), tall::combination);
  }

  /** Each of {@link #regressors} times the given residuals. */
  List<Field> scores(Field errors) {
    return Lists.map(regressors(), errors::times);
  }

  /** β, on the outcome's own scale. */
  public double[] coefficients() {
    return coefficients(Vectors.plus(first, 1, shift));
  }

  double[] coefficients(double[] coordinates) {
    return Vectors.times(
        1 / rows.response().scale(), rows.design().basis().coefficients(coordinates));
  }

  /** How β moves with each of the {@link #scores}. */
  double[][] loadings() {
    return Vectors.map(
        Matrices.identity(basis.rank()), unit -> coefficients(basis.coefficients(unit)));
  }
}
