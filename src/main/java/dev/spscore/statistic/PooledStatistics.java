package dev.spscore.statistic;

/** Tests for unit effects from pooled least squares (Baltagi, Song and Koh 2003). */
final class PooledStatistics {
  private PooledStatistics() {}

  /** √(NT/(2(T − 1)))·(u'(11'⊗I)u/u'u − 1). */
  static Statistic effects(DesignMatrices matrices) {
    double scale = Math.sqrt(matrices.basis.rows() / (2.0 * (matrices.periods.count() - 1)));
    return Statistic.of(
        s -> scale * (s.squares(Term.UNIT_TOTALS) / s.residualSquares() - 1), Term.UNIT_TOTALS);
  }

  /** The squared positive parts of the effects test and the error test. */
  static Statistic joint(DesignMatrices matrices) {
    Statistic effects = effects(matrices);
    Statistic error = ScoreStatistics.error(matrices);
    return Statistic.from(
        s ->
            ScoreStatistics.square(Math.max(0, effects.value(s)))
                + ScoreStatistics.square(Math.max(0, error.value(s))),
        effects,
        error);
  }
}
