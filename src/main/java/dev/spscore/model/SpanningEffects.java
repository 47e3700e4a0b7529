package dev.spscore.model;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import java.util.List;

/**
 * Effects that span a panel's periods without being its units', such as a school's. Removing one
 * mixes a unit's own periods, so errors that are correlated over time give u'Wu a mean that no
 * centring of the diagonal removes. That mean grows with the root of the number of effects.
 */
public final class SpanningEffects {
  /** The null mean, in standard deviations, that takes a two-sided 5% test to 7%. */
  public static final double WORST_SHIFT = 0.42;

  /** Spatial dependence raises the variance of a level's sum, and with it the null correlation. */
  private static final double MOST_LEVEL_INFLATION = 10;

  private SpanningEffects() {}

  /**
   * The sums of squares of the units' totals of u and of the units' numbers of rows, and the sums
   * of W₂'s weights and of their squares.
   */
  private record Sums(
      double unitSquares, double sizeSquares, double weights, double squaredWeights) {}

  /** Whether such effects may give u'Wu a null mean that is large enough to matter. */
  public static Later<Boolean> shiftScores(FittedRows rows) {
    DesignFacts facts = rows.facts();
    if (facts.periods() == 1 || facts.forward() || !(facts.absorbs() || facts.hasLargeFactors())) {
      return Later.of(false);
    }
    Field u = rows.residuals();
    Blocks blocks = rows.blocks();
    Field ones = Field.ones();
    Later<double[][]> byUnit = blocks.unitGram(block -> block.values(List.of(u, ones)));
    Later<Double> weights = blocks.dot(blocks.rowSums(1), ones);
    Later<Double> squared = blocks.dot(blocks.rowSums(2), ones);
    return Later.after(
            List.of(byUnit, weights, squared),
            () -> new Sums(byUnit.get()[0][0], byUnit.get()[1][1], weights.get(), squared.get()))
        .then(sums -> wouldShift(rows, sums) ? rows.effectsSpanPeriods() : Later.of(false));
  }

  private static boolean wouldShift(FittedRows rows, Sums sums) {
    double n = rows.facts().rows();
    double removed = n - rows.facts().freedom();
    // A row's correlations with its unit's other rows, summed, and what the effects alone take off.
    double correlations = sums.unitSquares / rows.response().residualSquares() - 1;
    double otherRows = sums.sizeSquares / n - 1;
    double induced = otherRows * removed / n;
    double chance = 3 * Math.sqrt(2 * otherRows / n);
    double mean = removed * sums.weights / n * Math.abs(correlations + induced);
    return (correlations + induced > chance
            || correlations + MOST_LEVEL_INFLATION * induced < -chance)
        && mean / Math.sqrt(2 * sums.squaredWeights) > WORST_SHIFT;
  }
}
