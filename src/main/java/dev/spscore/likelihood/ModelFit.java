package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.option.Model;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;

/**
 * A model at its maximum likelihood. Parameters that the model lacks are zero.
 *
 * @param coordinates of Xβ in the basis Q
 * @param variance σ², of the idiosyncratic errors
 * @param residuals ε for a cross-section, and y − Xβ for a panel
 * @param boundaries a sentence for each estimate that lies on the edge of its range
 */
public record ModelFit(
    Model model,
    Parameters parameters,
    double[] coordinates,
    double variance,
    double logLikelihood,
    double[] residuals,
    List<String> boundaries) {

  /** λ, ρ, the unit effects' ρ₁, and the variance ratio φ. */
  public record Parameters(double lag, double error, double effectError, double varianceRatio) {}

  /** Least squares, as the lag model with its parameter at zero. */
  public static ModelFit ofLeastSquares(LeastSquares fit) {
    int rows = fit.residuals().length;
    double variance = fit.variance();
    return new ModelFit(
        Model.LAG,
        new Parameters(0, 0, 0, 0),
        fit.coordinates(),
        variance,
        concentrated(variance * rows, rows),
        fit.residuals(),
        List.of());
  }

  /** The normal log-likelihood at σ² = squares/rows, without the determinant of the covariance. */
  public static double concentrated(double squares, int rows) {
    return -0.5 * rows * (Math.log(2 * Math.PI * squares / rows) + 1);
  }

  public static String boundary(Model model, String parameter, double value, String range) {
    return "In the "
        + Names.of(model)
        + " model, "
        + parameter
        + " = "
        + Text.significant(value, 6)
        + " is on the boundary of its range "
        + range
        + "; the usual standard errors and p-values do not hold there.";
  }
}
