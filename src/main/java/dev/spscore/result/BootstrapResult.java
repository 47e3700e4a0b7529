package dev.spscore.result;

import dev.spscore.option.Scheme;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * A test's bootstrap distribution.
 *
 * @param replications how many replications were run
 * @param failed how many replications gave no statistic; the other figures rest on the rest
 * @param criticalValues by level; a value is empty when there are too few replications for it
 */
public record BootstrapResult(
    int replications,
    int failed,
    Scheme scheme,
    long seed,
    OptionalDouble pValue,
    Map<Double, OptionalDouble> criticalValues) {}
