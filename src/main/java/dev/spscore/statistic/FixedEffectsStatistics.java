package dev.spscore.statistic;

import dev.spscore.model.DesignFacts;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.FormTraces;

/**
 * Tests after fixed effects have been removed: Baltagi and Yang's (2012, §3.2) for a balanced
 * panel, and our own extension of them to any effects.
 */
final class FixedEffectsStatistics {
  static final SpatialTest ERROR = withEffects(ScoreStatistics.ERROR);
  static final SpatialTest STANDARDIZED_ERROR =
      SpatialTest.fromTraces("fe-slm-error", Question.ERROR, FixedEffectsStatistics::error)
          .trusted(SpatialTest.Trust.STANDARDIZED_WITH_EFFECTS)
          .without(Assumption.CENTRED)
          .on(Family.FIXED)
          .against(Model.ERROR)
          .filterable();
  static final SpatialTest LAG = withEffects(ScoreStatistics.LAG);
  static final SpatialTest ROBUST_ERROR = withEffects(ScoreStatistics.ROBUST_ERROR);
  static final SpatialTest ROBUST_LAG = withEffects(ScoreStatistics.ROBUST_LAG);
  static final SpatialTest SARMA = withEffects(ScoreStatistics.SARMA);
  static final SpatialTest MORAN = withEffects(MoranStatistics.MORAN);
  static final SpatialTest STANDARDIZED_LAG =
      SpatialTest.fromTraces("fe-slm-lag", Question.LAG, FixedEffectsStatistics::lag)
          .trusted(SpatialTest.Trust.STANDARDIZED_WITH_EFFECTS)
          .without(Assumption.CENTRED)
          .on(Family.FIXED)
          .against(Model.LAG);

  private static final String NOT_POSITIVE =
      "the estimated variance of the statistic is not positive";

  private FixedEffectsStatistics() {}

  private static SpatialTest withEffects(SpatialTest test) {
    return test.renamed("fe-" + test.id()).on(Family.FIXED);
  }

  /** u'Au/(σ²√V). */
  private static Statistic error(DesignTraces traces) {
    FormTraces form = traces.errorForm();
    Statistic variance = variance(traces, form, traces.diagonalSquares(false));
    return variance.into(
        StandardizedStatistics.standardized(form, Term.ERROR, variance.formula()), Term.ERROR);
  }

  /** (u'Au + u'm)/(σ²√(V + m'm/σ²)). */
  private static Statistic lag(DesignTraces traces) {
    FormTraces form = traces.lagForm();
    Statistic variance = variance(traces, form, traces.diagonalSquares(true));
    double mean = form.mean();
    return variance.into(
        s ->
            (s.product(Term.LAG) - mean * s.residualSquares() + s.product(Term.LAG_MEAN))
                / (s.variance() * Math.sqrt(ScoreStatistics.lagInformation(s, variance.value(s)))),
        Term.LAG,
        Term.LAG_MEAN);
  }

  private static Statistic variance(DesignTraces traces, FormTraces form, double diagonalSquares) {
    Statistic kurtosis =
        traces.facts().absorbs()
            ? kurtosisByLevels(traces.averaging())
            : kurtosisByUnitTotals(traces.facts());
    Statistic variance =
        kurtosis.into(StandardizedStatistics.variance(form, diagonalSquares, kurtosis.formula()));
    return Double.isNaN(form.centredTrace()) ? variance : variance.undefinedBecause(NOT_POSITIVE);
  }

  /**
   * The errors' excess kurtosis, allowing for what averaging within levels does to the residuals'
   * fourth powers.
   */
  private static Statistic kurtosisByLevels(DesignTraces.Averaging averaging) {
    double normal = 3 * averaging.squares();
    double weight = averaging.fourths();
    return Statistic.of(
        s ->
            Math.max(
                -2,
                (s.squaredProducts(Term.RESIDUAL) / ScoreStatistics.square(s.variance()) - normal)
                    / weight));
  }

  /**
   * The errors' excess kurtosis, from the units' totals of the forward deviations (Baltagi and
   * Yang, equation 18).
   */
  private static Statistic kurtosisByUnitTotals(DesignFacts facts) {
    int units = facts.units();
    int shorter = facts.periods() - 1;
    double[] c = Periods.totalOfDeviations(facts.periods());
    double factor = (double) shorter * shorter / Vectors.squaredNorm(Vectors.product(c, c));
    return Statistic.of(
        s ->
            factor
                * (units
                        * s.squaredProducts(Term.UNIT_TOTALS)
                        / ScoreStatistics.square(s.residualSquares())
                    - 3),
        Term.UNIT_TOTALS);
  }
}
