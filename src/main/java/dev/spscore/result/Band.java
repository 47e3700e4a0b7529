package dev.spscore.result;

import java.util.OptionalDouble;

/**
 * Dependence among the units that lie more than {@code from} and at most {@code to} apart.
 *
 * @param statistic the statistic of slm-error, or with fixed effects of fe-slm-error; empty if it
 *     is undefined
 */
public record Band(
    double from,
    double to,
    long links,
    OptionalDouble moranI,
    OptionalDouble statistic,
    OptionalDouble pValue) {}
