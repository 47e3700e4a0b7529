package dev.spscore.result;

import java.util.OptionalDouble;

/** A least-squares coefficient, with its t test and the ends of its confidence interval. */
public record Coefficient(
    String name,
    double estimate,
    OptionalDouble standardError,
    OptionalDouble t,
    OptionalDouble pValue,
    OptionalDouble confLow,
    OptionalDouble confHigh) {
  public Coefficient(
      String name,
      double estimate,
      OptionalDouble standardError,
      OptionalDouble t,
      OptionalDouble pValue) {
    this(name, estimate, standardError, t, pValue, OptionalDouble.empty(), OptionalDouble.empty());
  }
}
