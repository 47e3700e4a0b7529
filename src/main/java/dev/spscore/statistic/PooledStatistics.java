package dev.spscore.statistic;

import dev.spscore.support.Indices;
import java.util.Arrays;

/** Tests for unit effects from pooled least squares (Baltagi, Song and Koh 2003). */
final class PooledStatistics {
  static final SpatialTest ERROR = pooled(ScoreStatistics.ERROR);
  static final SpatialTest LAG = pooled(ScoreStatistics.LAG);
  static final SpatialTest ROBUST_ERROR = pooled(ScoreStatistics.ROBUST_ERROR);
  static final SpatialTest ROBUST_LAG = pooled(ScoreStatistics.ROBUST_LAG);
  static final SpatialTest SARMA = pooled(ScoreStatistics.SARMA);
  static final SpatialTest EFFECTS =
      SpatialTest.fromSums("pooled-lm-effects", Question.EFFECTS, PooledStatistics::effects)
          .on(Family.POOLED)
          .upperTail();
  static final SpatialTest JOINT =
      SpatialTest.fromSums("pooled-lm-joint", Question.EFFECTS, PooledStatistics::joint)
          .on(Family.POOLED)
          .law(new NullLaw.ChiSquaredMixture());

  private PooledStatistics() {}

  private static SpatialTest pooled(SpatialTest test) {
    return test.renamed("pooled-" + test.id()).on(Family.POOLED).onlySchemes();
  }

  /** n/√(2(ΣTₐ² − n))·(Σ(unit's total)²/u'u − 1), after Baltagi and Li (1990) if unbalanced. */
  static Statistic effects(DesignMatrices matrices) {
    double pairs =
        Arrays.stream(Indices.counts(matrices.periods.unitOfRow()))
            .mapToDouble(count -> count * (count - 1.0))
            .sum();
    double scale = matrices.basis.rows() / Math.sqrt(2 * pairs);
    return Statistic.of(
        s -> scale * (s.squares(Term.UNIT_TOTALS) / s.residualSquares() - 1), Term.UNIT_TOTALS);
  }

  /** The sum of the squared positive parts of the effects test and the error test. */
  static Statistic joint(DesignMatrices matrices) {
    return effects(matrices)
        .and(
            ScoreStatistics.error(matrices),
            (a, b) ->
                ScoreStatistics.square(Math.max(0, a)) + ScoreStatistics.square(Math.max(0, b)));
  }
}
