package dev.spscore.result;

import java.util.List;

/**
 * The fixed effects that were removed.
 *
 * @param rank how many of the effects are independent
 * @param wipedOut the regressors that the effects leave nothing of
 * @param islands the rows without neighbours, which were given effects of their own
 */
public record AbsorbedEffects(
    List<EffectLevels> sets, int rank, List<String> wipedOut, int islands) {}
