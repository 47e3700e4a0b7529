package dev.spscore.statistic;

/**
 * A test's statistic on one response.
 *
 * @param value NaN when the test is undefined
 * @param reason why, if so
 */
public record Observed(double value, String reason) {
  public boolean isDefined() {
    return Double.isFinite(value);
  }
}
