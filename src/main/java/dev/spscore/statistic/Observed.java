package dev.spscore.statistic;

/**
 * A test's statistic on one response.
 *
 * @param value NaN when the test is undefined
 * @param reason why, if so
 */
public record Observed(double value, String reason) {
  /** The reason counts only if the value is not finite. */
  static Observed of(double value, String whyUndefined) {
    return Double.isFinite(value)
        ? new Observed(value, "")
        : new Observed(Double.NaN, whyUndefined);
  }

  public boolean isDefined() {
    return Double.isFinite(value);
  }
}
