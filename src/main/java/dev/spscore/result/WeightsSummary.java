package dev.spscore.result;

import dev.spscore.option.Scale;

/**
 * A weights matrix as it was used.
 *
 * @param source where it came from, in words
 * @param links the non-zero entries
 * @param islands the units without neighbours
 */
public record WeightsSummary(String source, long links, int islands, Scale scale) {}
