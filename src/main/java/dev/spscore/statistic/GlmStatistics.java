package dev.spscore.statistic;

import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.GlmFit;
import dev.spscore.model.Design;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;

/** Moran's test after logit, probit or Poisson (Kelejian and Prucha 2001). */
final class GlmStatistics {
  static final SpatialTest MORAN =
      test("glm-moran", GlmStatistics::moran)
          .onlySchemes(Scheme.PARAMETRIC)
          .checkedBy(GlmStatistics::failures);

  static final SpatialTest ROBUST =
      test("glm-moran-robust", GlmStatistics::robust).checkedBy(GlmStatistics::rareOutcome);

  /**
   * The normal law gives a 5% test about its level while the statistic's skewness is below this
   * limit.
   */
  private static final double WORST_SKEWNESS = 0.3;

  private GlmStatistics() {}

  @FunctionalInterface
  private interface Formula extends Serializable {
    double of(GlmFit fit, Weights weights);
  }

  private static SpatialTest test(String id, Formula formula) {
    return SpatialTest.fromFits(
            id, Question.ERROR, (prepared, many) -> prepare(prepared.design(), formula))
        .on(Family.GENERALIZED)
        .without(Assumption.values())
        .assuming(Assumption.UNCORRELATED_OVER_TIME);
  }

  private static FittedStatistic prepare(Design design, Formula formula) {
    Weights weights = design.errorWeights();
    int rank = design.basis().rank();
    double nanos = 10_000 + design.rows() * (400 + 3.0 * rank * rank) + 4.0 * weights.productCost();
    return new FittedStatistic(nanos, (fits, notes) -> formula.of(fits.generalized(), weights));
  }

  /** u'Wu/√(½Σ(wᵢⱼ + wⱼᵢ)²sᵢsⱼ), where s holds the variances that the model gives. */
  private static double moran(GlmFit fit, Weights weights) {
    return score(fit, weights) / Math.sqrt(plainVariance(weights, fit.variances()));
  }

  /**
   * Moran's statistic with u² for the variances s, corrected for what estimating β does to the mean
   * and variance of u'Wu.
   */
  private static double robust(GlmFit fit, Weights weights) {
    Moments moments = Moments.of(fit, weights, Vectors.product(fit.residuals(), fit.residuals()));
    return (score(fit, weights) - moments.mean) / Math.sqrt(moments.variance);
  }

  private static double score(GlmFit fit, Weights weights) {
    return Vectors.dot(fit.residuals(), weights.times(fit.residuals()));
  }

  /** The variance of e'We, for independent errors e with the given variances. */
  private static double plainVariance(Weights weights, double[] variances) {
    return Vectors.dot(variances, weights.raisedTimes(2, variances))
        + weights.mutualForm(variances);
  }

  /** The null mean and variance of u'Wu, beside the variance that takes β as known. */
  private record Moments(double mean, double variance, double plainVariance) {
    /**
     * To first order u = (I − BF')e, where F'e is the score and B moves the means with it. So 2u'Wu
     * is e'(V − FZ' − ZF')e, with V = W + W' and Z = VB − FB'VB/2.
     */
    static Moments of(GlmFit fit, Weights weights, double[] variances) {
      int rows = variances.length;
      double[][] f = fit.scoreColumns();
      double[][] b =
          Vectors.map(
              fit.covariance(f),
              row -> Vectors.product(fit.variances(), Vectors.combine(f, row, rows)));
      double[][] vb = Vectors.map(b, weights::symmetricTimes);
      double[][] z =
          Vectors.map(
              vb,
              column ->
                  Vectors.plus(column, -0.5, Vectors.combine(f, Vectors.dots(b, column), rows)));
      double[][] sf = Vectors.map(f, column -> Vectors.product(variances, column));
      double[][] sz = Vectors.map(z, column -> Vectors.product(variances, column));
      double plain = GlmStatistics.plainVariance(weights, variances);
      double variance =
          plain
              - 2 * Vectors.traceOfCross(sz, Vectors.map(sf, weights::symmetricTimes))
              + Vectors.traceOfCross(Vectors.cross(z, sf), Vectors.cross(sf, z))
              + Vectors.traceOfCross(Vectors.cross(z, sz), Vectors.cross(f, sf));
      return new Moments(-Vectors.traceOfCross(z, sf), Statistic.above(variance, plain), plain);
    }
  }

  private static Map<Assumption, String> failures(PreparedTests prepared, Fits fits) {
    GlmFit fit = fits.generalized();
    Weights weights = prepared.design().errorWeights();
    Map<Assumption, String> failures = new EnumMap<>(Assumption.class);
    failures.putAll(rareOutcome(prepared, fits));
    Moments moments = Moments.of(fit, weights, fit.variances());
    double variance = moments.plainVariance;
    double shift = moments.mean / Math.sqrt(variance);
    double spread = Math.sqrt(moments.variance / variance);
    if (Math.abs(shift) > 0.3 || !(spread > 0.93)) {
      failures.put(
          Assumption.CENTRED,
          "With these regressors and weights, its null mean is %s instead of 0, and its standard deviation %s instead of 1. --bootstrap 999 repairs that."
              .formatted(Text.fixed(shift, 2), Text.fixed(spread > 0 ? spread : 0, 2)));
    }

    fit.overdispersion()
        .ifPresent(
            how ->
                failures.put(
                    Assumption.POISSON_VARIANCE,
                    how
                        + " That makes it reject too often, with a bootstrap too. glm-moran-robust allows any variances."));
    return failures;
  }

  private static Map<Assumption, String> rareOutcome(PreparedTests prepared, Fits fits) {
    GlmFit fit = fits.generalized();
    Weights weights = prepared.design().errorWeights();
    double[] means = fit.means();
    double[] thirds =
        Vectors.of(
            means.length,
            row -> fit.variances()[row] * (fit.glm().isBinary() ? 1 - 2 * means[row] : 1));
    // This is the leading term if W is symmetric, and otherwise near it.
    double skewness =
        4
            * Vectors.dot(thirds, weights.raisedTimes(3, thirds))
            / Math.pow(plainVariance(weights, fit.variances()), 1.5);
    return skewness > WORST_SKEWNESS
        ? Map.of(
            Assumption.MANY_EVENTS,
            "The outcome is so rare that few pairs of neighbours would both have it, and the normal law is then a poor guide. --bootstrap 999 repairs that for glm-moran.")
        : Map.of();
  }
}
