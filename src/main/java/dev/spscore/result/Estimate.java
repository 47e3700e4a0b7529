package dev.spscore.result;

import dev.spscore.support.Numbers;
import java.util.OptionalDouble;

/**
 * An estimated parameter, with the ends of its confidence interval.
 *
 * @param value NaN where only an interval can be given
 * @param standardError empty when the parameter is not identified
 * @param pValue the p-value of the hypothesis that the parameter is zero; empty for a variance
 */
public record Estimate(
    double value,
    OptionalDouble standardError,
    OptionalDouble pValue,
    OptionalDouble confLow,
    OptionalDouble confHigh) {
  public Estimate(double value, OptionalDouble standardError) {
    this(
        value,
        standardError,
        OptionalDouble.empty(),
        OptionalDouble.empty(),
        OptionalDouble.empty());
  }

  /**
   * Internal: an estimate whose standard error, p-value and interval ends are empty where they are
   * not finite.
   */
  public static Estimate of(double value, double error, double pValue, double low, double high) {
    return new Estimate(
        value,
        Numbers.ifFinite(error),
        Numbers.ifFinite(pValue),
        Numbers.ifFinite(low),
        Numbers.ifFinite(high));
  }
}
