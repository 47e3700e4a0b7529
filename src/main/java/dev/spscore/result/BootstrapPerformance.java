package dev.spscore.result;

import dev.spscore.option.Scheme;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How a test did with critical values from a bootstrap nested in each replication.
 *
 * @param failed the Monte Carlo replications that gave no bootstrap p-value
 * @param failedDraws the bootstrap draws, over all replications, that gave no statistic
 * @param fellBack the replications in which the unrestricted fit failed and rr was used
 */
public record BootstrapPerformance(
    Scheme scheme,
    int draws,
    int failed,
    long failedDraws,
    int fellBack,
    Rejections rejections,
    Map<Double, OptionalDouble> criticalValueMeans,
    Map<Double, OptionalDouble> criticalValueDeviations) {}
