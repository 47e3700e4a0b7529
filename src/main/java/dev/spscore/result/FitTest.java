package dev.spscore.result;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A test that comes with a fit.
 *
 * @param test {@code wald} for a hypothesis that was asked for, and otherwise the test's name
 * @param hypothesis what holds under the null
 * @param statistic on the χ² scale; empty if the test is undefined, and then there is a reason
 */
public record FitTest(
    String test,
    String hypothesis,
    OptionalDouble statistic,
    int degreesOfFreedom,
    OptionalDouble pValue,
    Optional<String> reason) {}
