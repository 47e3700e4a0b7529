package dev.spscore.result;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How a test did in one cell of a study.
 *
 * @param failed the replications in which the test was undefined; the other figures rest on the
 *     rest
 * @param criticalValues quantiles of the statistic, which are critical values where the null holds
 * @param sizeAdjustedPower rejections with critical values simulated under the test's own null
 */
public record TestPerformance(
    String test,
    boolean nullHolds,
    int failed,
    OptionalDouble mean,
    OptionalDouble standardDeviation,
    Rejections rejections,
    Map<Double, OptionalDouble> criticalValues,
    Map<Double, Rate> sizeAdjustedPower,
    List<BootstrapPerformance> bootstraps) {}
