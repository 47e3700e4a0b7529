package dev.spscore.result;

import dev.spscore.support.Numbers;
import java.util.OptionalDouble;

/**
 * An estimated parameter.
 *
 * @param standardError empty when the parameter is not identified
 */
public record Estimate(double value, OptionalDouble standardError) {
  /** Internal: with no standard error if that is not finite. */
  public static Estimate of(double value, double error) {
    return new Estimate(value, Numbers.ifFinite(error));
  }
}
