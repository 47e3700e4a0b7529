package dev.spscore.analysis.fit;

import dev.spscore.result.Estimate;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Turns an estimate and its standard error into a p-value and an interval. */
final class Inference {
  private final ContinuousDistribution law;
  private final double quantile;
  private final double freedom;

  /** Inference by the normal law. */
  Inference(double level) {
    this(level, Double.POSITIVE_INFINITY);
  }

  /** Inference by Student's law, or by the normal law if the degrees of freedom are infinite. */
  Inference(double level, double freedom) {
    this.freedom = freedom;
    law = Double.isFinite(freedom) ? TDistribution.of(freedom) : NormalDistribution.of(0, 1);
    quantile = law.inverseSurvivalProbability(level / 2);
  }

  double freedom() {
    return freedom;
  }

  /** The square of the statistic from which a value is rejected. */
  double critical() {
    return quantile * quantile;
  }

  /** The two-sided p-value, from the square of a statistic. */
  double pValue(double square) {
    return Double.isNaN(square) ? Double.NaN : 2 * law.survivalProbability(Math.sqrt(square));
  }

  Estimate of(double value, double error) {
    return Estimate.of(
        value,
        error,
        pValue(Math.pow(value / error, 2)),
        value - quantile * error,
        value + quantile * error);
  }

  /** A variance's estimate, which has no p-value since zero is the end of its range. */
  Estimate ofVariance(double value, double error) {
    return Estimate.of(
        value, error, Double.NaN, Math.max(0, value - quantile * error), value + quantile * error);
  }

  /**
   * The p-value of a Wald statistic on the χ² scale. Where single estimates use Student's law, this
   * uses Fisher's.
   */
  double pValue(double statistic, int restrictions) {
    return Double.isFinite(freedom)
        ? FDistribution.of(restrictions, freedom).survivalProbability(statistic / restrictions)
        : ChiSquaredDistribution.of(restrictions).survivalProbability(statistic);
  }
}
