package dev.spscore.model;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Map;

/**
 * Estimates with their covariance, which is LCL' for loadings L on some scores with covariance C.
 *
 * @param loadings for each estimate, how it moves with the scores
 */
public record LinearFit(
    List<String> names, double[] values, double[][] loadings, double[][] ofScores) {
  /** The name of the lag parameter λ among the estimates, which no regressor can have. */
  public static final String LAG = "";

  /** The name of the error parameter ρ among the estimates, which no regressor can have. */
  public static final String ERROR = "\0";

  /** The names without those of λ and ρ. */
  public List<String> regressors() {
    return Lists.filter(names, name -> !name.equals(LAG) && !name.equals(ERROR));
  }

  public double[] errors() {
    return Vectors.of(loadings.length, j -> error(loadings[j]));
  }

  /** The named estimate, or zero if the model lacks it. */
  public double value(String name) {
    return names.contains(name) ? values[names.indexOf(name)] : 0;
  }

  /**
   * The standard error of a linear combination of estimates, given as a factor for each name. Names
   * that the model lacks count for nothing.
   */
  public double errorOf(Map<String, Double> combination) {
    return error(loadingsOf(combination));
  }

  /**
   * The covariance of several linear combinations of estimates, each given as for {@link #errorOf}.
   */
  public double[][] covariance(List<Map<String, Double>> combinations) {
    double[][] own = Vectors.columns(combinations, this::loadingsOf);
    return Vectors.cross(own, Vectors.map(own, each -> Vectors.dots(ofScores, each)));
  }

  private double[] loadingsOf(Map<String, Double> combination) {
    double[] sum = new double[ofScores.length];
    for (int j = 0; j < names.size(); j++) {
      double factor = combination.getOrDefault(names.get(j), 0.0);
      if (factor != 0) {
        Vectors.addScaled(sum, factor, loadings[j]);
      }
    }
    return sum;
  }

  /**
   * The standard error of an estimate with the given loadings; NaN where the variance is unknown or
   * negative.
   */
  private double error(double[] own) {
    return Matrices.rootOfForm(ofScores, own);
  }
}
