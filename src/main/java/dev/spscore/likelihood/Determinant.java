package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;

/** A log-determinant in a fit's likelihood, taken {@code copies} times. */
public record Determinant(
    String parameter, LogDeterminant function, double argument, double copies) {
  static Determinant of(String parameter, AutoregressiveFilter filter, double argument) {
    return new Determinant(parameter, filter.logDeterminant(), argument, filter.copies());
  }

  public String method() {
    return function.method(argument);
  }

  /** Bounds on the error that this determinant leaves in the log-likelihood, and in the score. */
  public LogDeterminant.Accuracy accuracy() {
    return function.accuracy(argument).times(copies);
  }
}
