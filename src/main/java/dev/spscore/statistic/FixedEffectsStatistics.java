package dev.spscore.statistic;

import dev.spscore.likelihood.Autoregressive;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;

/**
 * Tests after fixed effects have been removed: Baltagi and Yang's (2012, §3.2) for a balanced
 * panel, and our own extension of them to any effects.
 */
final class FixedEffectsStatistics {
  static final SpatialTest ERROR = withEffects(ScoreStatistics.ERROR);
  static final SpatialTest STANDARDIZED_ERROR =
      SpatialTest.fromSums("fe-slm-error", Question.ERROR, FixedEffectsStatistics::error)
          .without(Assumption.CENTRED)
          .on(Family.FIXED)
          .against(Autoregressive.ERROR)
          .filterable();
  static final SpatialTest LAG = withEffects(ScoreStatistics.LAG);
  static final SpatialTest ROBUST_ERROR = withEffects(ScoreStatistics.ROBUST_ERROR);
  static final SpatialTest ROBUST_LAG = withEffects(ScoreStatistics.ROBUST_LAG);
  static final SpatialTest SARMA = withEffects(ScoreStatistics.SARMA);
  static final SpatialTest MORAN = withEffects(MoranStatistics.MORAN);
  static final SpatialTest STANDARDIZED_LAG =
      SpatialTest.fromSums("fe-slm-lag", Question.LAG, FixedEffectsStatistics::lag)
          .without(Assumption.CENTRED)
          .on(Family.FIXED)
          .against(Autoregressive.LAG);

  private static final String NOT_POSITIVE =
      "the estimated variance of the statistic is not positive";

  private FixedEffectsStatistics() {}

  private static SpatialTest withEffects(SpatialTest test) {
    return test.renamed("fe-" + test.id()).on(Family.FIXED);
  }

  /** u'Au/(σ²√V). */
  private static Statistic error(DesignMatrices matrices) {
    QuadraticForm form = matrices.errorForm.get();
    Statistic variance = variance(matrices, form);
    return variance.into(
        StandardizedStatistics.standardized(form, Term.ERROR, variance.formula()), Term.ERROR);
  }

  /** (u'Au + u'm)/(σ²√(V + m'm/σ²)). */
  private static Statistic lag(DesignMatrices matrices) {
    QuadraticForm form = matrices.lagForm.get();
    Statistic variance = variance(matrices, form);
    double mean = form.mean();
    return variance.into(
        s ->
            (s.product(Term.LAG) - mean * s.residualSquares() + s.product(Term.LAG_MEAN))
                / (s.variance() * Math.sqrt(ScoreStatistics.lagInformation(s, variance.value(s)))),
        Term.LAG,
        Term.LAG_MEAN);
  }

  private static Statistic variance(DesignMatrices matrices, QuadraticForm form) {
    Statistic variance =
        matrices.design.absorbs()
            ? byLevels(matrices, form)
            : byForwardDeviations(matrices.periods, form);
    return Double.isNaN(form.centredTrace()) ? variance : variance.undefinedBecause(NOT_POSITIVE);
  }

  /** κ allows for what averaging within levels does to the residuals' fourth powers. */
  private static Statistic byLevels(DesignMatrices matrices, QuadraticForm form) {
    double[] kept = matrices.maker.effects().diagonal();
    double normal = 3 * Vectors.squaredNorm(kept);
    double weight =
        Arrays.stream(kept).map(m -> m * (m * m * m + (1 - m) * (1 - m) * (1 - m))).sum();
    Statistic.Formula kurtosis =
        s ->
            Math.max(
                -2,
                (s.squaredProducts(Term.RESIDUAL) / ScoreStatistics.square(s.variance()) - normal)
                    / weight);
    double diagonalSquares =
        Math.max(0, Vectors.squaredNorm(form.diagonal()) - matrices.probeError().diagonalSquares());
    return Statistic.of(StandardizedStatistics.variance(form, diagonalSquares, kurtosis));
  }

  /** With the diagonal of the original rows, and κ from the units' totals (17 and 18). */
  private static Statistic byForwardDeviations(Periods periods, QuadraticForm form) {
    int units = periods.units();
    double mean = form.mean();
    double kept = 1 - 1.0 / periods.count();
    double[] diagonal =
        form.diagonalUnder(
            periods::restore,
            periods.rows(),
            i -> kept * (form.operatorDiagonal()[i % units] - mean));
    int shorter = periods.count() - 1;
    double[] c = new Periods(1, periods.count()).restore(Vectors.filled(shorter, 1));
    double factor = (double) shorter * shorter / Vectors.squaredNorm(Vectors.product(c, c));
    Statistic.Formula kurtosis =
        s ->
            factor
                * (units
                        * s.squaredProducts(Term.UNIT_TOTALS)
                        / ScoreStatistics.square(s.residualSquares())
                    - 3);
    return Statistic.of(
        StandardizedStatistics.variance(form, Vectors.squaredNorm(diagonal), kurtosis),
        Term.UNIT_TOTALS);
  }
}
