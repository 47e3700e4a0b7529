package dev.spscore.result;

import java.util.Map;

/**
 * How often a test rejected, by nominal level.
 *
 * @param overall the rates against the study's alternative, which is two-sided unless it says
 *     otherwise
 * @param lower the rates of a one-sided test in the lower tail; empty for tests that have only an
 *     upper tail
 */
public record Rejections(
    Map<Double, Rate> overall, Map<Double, Rate> lower, Map<Double, Rate> upper) {}
