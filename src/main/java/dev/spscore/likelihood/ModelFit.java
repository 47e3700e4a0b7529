package dev.spscore.likelihood;

import dev.spscore.option.Model;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A model at its maximum likelihood.
 *
 * @param parameters the estimates other than β and σ², by their names in the output
 * @param coordinates the coordinates of Xβ in the regressors' orthonormal basis Q
 * @param variance σ², of the idiosyncratic errors
 * @param residuals ε for a cross-section, and y − Xβ for a panel
 * @param boundaries a sentence for each estimate that lies on the edge of its range
 * @param metLowerEnd whether the search stopped at the lower end of a spatial parameter's range, at
 *     this maximum or at a rival one
 */
public record ModelFit(
    Model model,
    Map<String, Double> parameters,
    double[] coordinates,
    double variance,
    double logLikelihood,
    double[] residuals,
    List<String> boundaries,
    boolean metLowerEnd) {

  /** Keeps only those of the given parameters that the model has. */
  public ModelFit {
    Map<String, Double> own = new LinkedHashMap<>();
    for (String name : model.parameters()) {
      own.put(name, parameters.get(name));
    }
    parameters = Collections.unmodifiableMap(own);
  }

  /** The named parameter's estimate, or zero if the model lacks it. */
  public double parameter(String name) {
    return parameters.getOrDefault(name, 0.0);
  }

  /** The lag parameter λ. */
  public double lag() {
    return parameter(Uncertainty.LAG);
  }

  /** The error parameter ρ. */
  public double error() {
    return parameter(Uncertainty.ERROR);
  }

  /** The variance ratio φ: the variance of a shock or of a unit's random effect, over σ². */
  public double varianceRatio() {
    return parameter(Uncertainty.VARIANCE_RATIO);
  }

  /** The normal log-likelihood at σ² = squares/rows, without the determinant of the covariance. */
  public static double concentrated(double squares, int rows) {
    return -0.5 * rows * (Math.log(2 * Math.PI * squares / rows) + 1);
  }

  public static String boundary(Model model, String parameter, double value, String range) {
    return "In the %s model, %s = %s is on the boundary of its range %s; the usual standard errors and p-values do not hold there."
        .formatted(Names.of(model), parameter, Text.significant(value, 6), range);
  }
}
