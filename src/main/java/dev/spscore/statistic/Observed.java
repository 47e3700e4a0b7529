package dev.spscore.statistic;

/**
 * A test's statistic on one response.
 *
 * @param value NaN when the test is undefined
 * @param reason why the test is undefined, if it is
 */
public record Observed(double value, String reason) {
  /** The value if it is finite, and otherwise an undefined result with the given reason. */
  static Observed of(double value, String whyUndefined) {
    return Double.isFinite(value)
        ? new Observed(value, "")
        : new Observed(Double.NaN, whyUndefined);
  }

  public boolean isDefined() {
    return Double.isFinite(value);
  }
}
