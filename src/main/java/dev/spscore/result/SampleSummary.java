package dev.spscore.result;

import dev.spscore.option.Effects;
import dev.spscore.option.OutcomeFamily;
import java.util.Optional;

/**
 * What was analysed.
 *
 * @param effects empty for a cross-section, and for a panel whose formula alone names its effects
 * @param rank the number of regressors that are not aliased
 * @param errorWeights present when the errors have weights of their own
 * @param rows fewer than units times periods in an unbalanced panel
 * @param absorbed present when fixed effects were removed
 * @param family empty for a linear model
 */
public record SampleSummary(
    String formula,
    int units,
    int periods,
    Optional<Effects> effects,
    int rank,
    WeightsSummary weights,
    Optional<WeightsSummary> errorWeights,
    int rows,
    Optional<AbsorbedEffects> absorbed,
    Optional<OutcomeFamily> family) {}
