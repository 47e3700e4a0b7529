package dev.spscore.result;

import java.util.OptionalDouble;

/** A least-squares coefficient, with its t test. */
public record Coefficient(
    String name,
    double estimate,
    OptionalDouble standardError,
    OptionalDouble t,
    OptionalDouble pValue) {}
