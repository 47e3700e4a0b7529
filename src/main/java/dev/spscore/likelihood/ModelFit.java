package dev.spscore.likelihood;

import dev.spscore.support.Text;
import java.util.List;

/**
 * A model at its maximum likelihood. Parameters that the model lacks are zero.
 *
 * @param coordinates of Xβ in the basis Q
 * @param variance σ², of the idiosyncratic errors
 * @param residuals ε for a cross-section, and y − Xβ for a panel
 * @param boundaries a sentence for each estimate that lies on the edge of its range
 * @param metLowerEnd whether the search stopped at the lower end of a spatial parameter's range, at
 *     this maximum or at a rival one
 */
public record ModelFit(
    Estimator estimator,
    Parameters parameters,
    double[] coordinates,
    double variance,
    double logLikelihood,
    double[] residuals,
    List<String> boundaries,
    boolean metLowerEnd) {

  /** λ, ρ, the unit effects' ρ₁, and the variance ratio φ. */
  public record Parameters(double lag, double error, double effectError, double varianceRatio) {}

  /** The normal log-likelihood at σ² = squares/rows, without the determinant of the covariance. */
  public static double concentrated(double squares, int rows) {
    return -0.5 * rows * (Math.log(2 * Math.PI * squares / rows) + 1);
  }

  public static String boundary(Estimator model, String parameter, double value, String range) {
    return "In the "
        + model.id()
        + " model, "
        + parameter
        + " = "
        + Text.significant(value, 6)
        + " is on the boundary of its range "
        + range
        + "; the usual standard errors and p-values do not hold there.";
  }
}
