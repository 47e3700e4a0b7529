package dev.spscore.likelihood;

import dev.spscore.model.Glm;
import dev.spscore.model.LinearFit;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;

/**
 * A generalized linear model at its maximum likelihood.
 *
 * @param coordinates the coordinates of Xβ in the regressors' orthonormal basis Q
 * @param index Xβ plus the offset
 * @param residuals each outcome less its mean
 * @param variances the variances that the model gives the outcomes
 */
public record GlmFit(
    Glm glm,
    Basis basis,
    double[] outcome,
    double[] coordinates,
    double[] index,
    double[] residuals,
    double[] variances) {
  /** Variances that are this much too large take a 5% test of dependence to 7%. */
  private static final double HARMLESS_DISPERSION = 1.08;

  /**
   * Fits the model, or throws {@link NumericalFailure} if the likelihood has no maximum. The names
   * are those of the regressors.
   */
  public static GlmFit of(Glm glm, Basis basis, List<String> names, double[] y) {
    double[] coordinates = new GlmSearch(glm, basis, names, y).maximum();
    double[] index = Vectors.plus(glm.offset(), 1, basis.combine(coordinates));
    return new GlmFit(
        glm,
        basis,
        y,
        coordinates,
        index,
        Vectors.of(y.length, row -> glm.residual(y[row], index[row])),
        Vectors.each(index, glm::variance));
  }

  public double[] means() {
    return Vectors.each(index, own -> Glm.mean(glm.family(), own));
  }

  public double logLikelihood() {
    return Vectors.sum(
        Vectors.of(index.length, row -> glm.logLikelihood(outcome[row], index[row])));
  }

  /** Q with each row scaled so that its product with the residuals is the likelihood's score. */
  public double[][] scoreColumns() {
    double[] factors = Vectors.each(index, glm::scoreFactor);
    return Vectors.map(basis.columns(), q -> Vectors.product(factors, q));
  }

  /**
   * The covariance of the coordinates if the model is right, which is the inverse of Fisher's
   * information.
   */
  public double[][] covariance(double[][] scoreColumns) {
    return Matrices.inverse(
        Vectors.cross(
            scoreColumns, Vectors.map(scoreColumns, column -> Vectors.product(variances, column))));
  }

  /**
   * The coefficients with their covariance, which is a sandwich if {@code meat} gives a covariance
   * of the scores.
   */
  public LinearFit estimates(List<String> names, Optional<double[][]> meat) {
    double[][] bread = covariance(scoreColumns());
    return new LinearFit(
        names,
        basis.coefficients(coordinates),
        Vectors.columns(basis.rank(), basis::loadings),
        meat.map(middle -> Vectors.cross(bread, Vectors.cross(bread, middle))).orElse(bread));
  }

  /**
   * A sentence that reports overdispersion, if counts vary clearly more than Poisson's law allows
   * (Dean and Lawless 1989).
   */
  public Optional<String> overdispersion() {
    if (glm.isBinary()) {
      return Optional.empty();
    }
    double[] squares = Vectors.product(residuals, residuals);
    double z =
        (Vectors.sum(squares) - Vectors.sum(outcome))
            / Math.sqrt(2 * Vectors.squaredNorm(variances));
    // Each row counts by its variance, as it does in the test and in the standard errors.
    double ratio = Vectors.dot(squares, variances) / Vectors.squaredNorm(variances);
    return z > 1.645 && ratio > HARMLESS_DISPERSION
        ? Optional.of(
            "The counts are overdispersed: their variance is %s times what a Poisson model allows."
                .formatted(Text.significant(ratio, 2)))
        : Optional.empty();
  }
}
