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
 * @param parameters those beside β and σ², by their names in the output
 * @param coordinates of Xβ in the basis Q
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

  /** Of the parameters that are given, it keeps the model's own. */
  public ModelFit {
    Map<String, Double> own = new LinkedHashMap<>();
    for (String name : model.parameters()) {
      own.put(name, parameters.get(name));
    }
    parameters = Collections.unmodifiableMap(own);
  }

  /** Zero for one that the model lacks. */
  public double parameter(String name) {
    return parameters.getOrDefault(name, 0.0);
  }

  /** λ. */
  public double lag() {
    return parameter(Uncertainty.LAG);
  }

  /** ρ. */
  public double error() {
    return parameter(Uncertainty.ERROR);
  }

  /** φ. */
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
