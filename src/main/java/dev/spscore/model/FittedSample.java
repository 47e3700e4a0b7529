package dev.spscore.model;

import dev.spscore.engine.Scatter;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.EffectLevels;
import dev.spscore.result.SampleSummary;
import dev.spscore.support.Lists;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A regression that has been fitted by least squares over blocks, with what a report says of it. On
 * shards it lasts as long as its cluster.
 *
 * @param dummies the terms that are fitted as dummies
 * @param equation the fit and its variables; on shards, the variables are there only if the sample
 *     was built to keep them
 * @param robustRows the fit that the het- tests take, where blocks run them
 * @param byPeriod for a panel, the formula in which each effect has a level in each period
 * @param takesEffectsByPeriod whether {@code byPeriod} can be fitted where these data are held
 * @param covariance the value of {@code --vcov} that suits the sample's weights
 * @param panelNames the columns of a panel's units and periods
 */
public record FittedSample(
    SampleSummary summary,
    FormulaText formula,
    List<Dummies> dummies,
    Equation equation,
    FittedRows robustRows,
    FormulaText byPeriod,
    boolean takesEffectsByPeriod,
    Optional<String> covariance,
    List<String> panelNames,
    List<String> notes) {
  private static final int ENOUGH_LEVELS = 10;

  public FittedRows rows() {
    return equation.rows();
  }

  /**
   * A value of {@code --vcov} that allows for what neighbours share, as far as the columns that
   * were read can name one.
   */
  public Optional<String> spatialCovariance() {
    List<EffectLevels> sets =
        Lists.concat(
            summary.absorbed().map(AbsorbedEffects::sets).orElse(List.of()),
            Lists.map(
                Dummies.large(dummies),
                factor -> new EffectLevels(factor.name(), factor.levels(), 0)));
    Optional<EffectLevels> largest =
        sets.stream().max(Comparator.comparingInt(EffectLevels::levels));
    Optional<String> byLevel = largest.map(set -> "cluster:" + set.name());
    DesignFacts facts = rows().facts();
    // Clusters inside absorbed levels would give intervals that are too short.
    boolean inside =
        facts.hasGroups()
            && facts.absorbs()
            && !rows().blocks().haveGhosts()
            && largest.orElseThrow().levels() >= ENOUGH_LEVELS
            && rows().design().nesting().get().crossing() == 0;
    // Units that move between groups take their errors along, so they are clusters too.
    String movers = rows().blocks().scatter() == Scatter.UNITS ? "+" + panelNames.get(0) : "";
    return inside
        ? byLevel.map(clusters -> clusters + movers)
        : covariance.or(
            () ->
                facts.periods() > 1
                    ? Optional.of("cluster:" + String.join("+", panelNames))
                    : byLevel);
  }
}
