package dev.spscore.result;

/**
 * One set of fixed effects.
 *
 * @param rowsAlone the rows that share their level with no other, and so have no residual
 */
public record EffectLevels(String name, int levels, int rowsAlone) {}
