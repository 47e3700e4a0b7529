package dev.spscore.model;

/**
 * Effects that span a panel's periods without being its units', such as a school's. Removing one
 * mixes a unit's own periods, so errors that are correlated over time give u'Wu a mean that no
 * centring of the diagonal removes. It grows with the root of the number of effects.
 */
public final class SpanningEffects {
  /** The null mean, in standard deviations, that takes a two-sided 5% test to 7%. */
  public static final double WORST_SHIFT = 0.42;

  /** Spatial dependence raises the variance of a level's sum, and with it the null correlation. */
  private static final double MOST_LEVEL_INFLATION = 10;

  private SpanningEffects() {}

  /** Whether that mean may be large enough to matter. */
  public static boolean shiftScores(FittedRows rows) {
    DesignFacts facts = rows.facts();
    if (facts.periods() == 1
        || facts.forward()
        || !(facts.absorbs() || facts.hasLargeFactors())
        || !rows.effectsSpanPeriods()) {
      return false;
    }
    Field u = rows.residuals();
    Field ones = Field.ones();
    double[] units =
        rows.sum(
                (block, totals) ->
                    totals.add(
                        "sums",
                        block.dot(u, u),
                        block.unitSquares(u.on(block)),
                        block.unitSquares(ones.on(block))))
            .values("sums");
    double n = facts.rows();
    double removed = n - facts.freedom();
    // A row's correlations with its unit's other rows, summed, and what the effects alone take off.
    double correlations = units[1] / units[0] - 1;
    double otherRows = units[2] / n - 1;
    double induced = otherRows * removed / n;
    double chance = 3 * Math.sqrt(2 * otherRows / n);
    if (!(correlations + induced > chance
        || correlations + MOST_LEVEL_INFLATION * induced < -chance)) {
      return false;
    }
    double[] weights = rows.dots(rows.errorLag(ones, 1), ones, rows.errorLag(ones, 2), ones);
    double mean = removed * weights[0] / n * Math.abs(correlations + induced);
    return mean / Math.sqrt(2 * weights[1]) > WORST_SHIFT;
  }
}
