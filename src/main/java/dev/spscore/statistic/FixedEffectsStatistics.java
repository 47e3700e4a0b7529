package dev.spscore.statistic;

import dev.spscore.likelihood.Autoregressive;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;

/** Tests after fixed effects have been removed (Baltagi and Yang 2012, §3.2). */
final class FixedEffectsStatistics {
  static final SpatialTest ERROR = withEffects(ScoreStatistics.ERROR);
  static final SpatialTest STANDARDIZED_ERROR =
      SpatialTest.fromSums(
              "fe-slm-error", Question.ERROR, FixedEffectsStatistics::onForwardDeviations)
          .on(Family.FIXED)
          .against(Autoregressive.ERROR)
          .filterable();
  static final SpatialTest LAG = withEffects(ScoreStatistics.LAG);
  static final SpatialTest ROBUST_ERROR = withEffects(ScoreStatistics.ROBUST_ERROR);
  static final SpatialTest ROBUST_LAG = withEffects(ScoreStatistics.ROBUST_LAG);
  static final SpatialTest SARMA = withEffects(ScoreStatistics.SARMA);

  private FixedEffectsStatistics() {}

  private static SpatialTest withEffects(SpatialTest test) {
    return test.renamed("fe-" + test.id()).on(Family.FIXED);
  }

  /** The error test on forward deviations, with the diagonal and kurtosis of the original rows. */
  private static Statistic onForwardDeviations(DesignMatrices matrices) {
    QuadraticForm form = matrices.errorForm.get();
    Periods periods = matrices.periods;
    int units = periods.units();
    double mean = form.mean();
    double kept = 1 - 1.0 / periods.count();
    double[] diagonal =
        form.diagonalUnder(
            periods::restore,
            units * periods.count(),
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
            StandardizedStatistics.standardized(form, diagonal, Term.ERROR, kurtosis),
            Term.ERROR,
            Term.UNIT_TOTALS)
        .undefinedBecause("the estimated variance of the statistic is not positive");
  }
}
