package dev.spscore.result;

import java.util.OptionalDouble;

/**
 * An estimated parameter.
 *
 * @param standardError empty when the parameter is not identified
 */
public record Estimate(double value, OptionalDouble standardError) {}
