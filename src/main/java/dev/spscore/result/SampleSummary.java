package dev.spscore.result;

import dev.spscore.option.Effects;
import java.util.Optional;

/**
 * What was analysed.
 *
 * @param effects empty for a cross-section
 * @param rank the number of regressors that are not aliased
 * @param errorWeights present when the errors have weights of their own
 */
public record SampleSummary(
    String formula,
    int units,
    int periods,
    Optional<Effects> effects,
    int rank,
    WeightsSummary weights,
    Optional<WeightsSummary> errorWeights) {}
