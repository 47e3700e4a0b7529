package dev.spscore.support;

import java.util.OptionalDouble;

/**
 * Converts a missing number from NaN, which marks it inside spscore, to the empty optional that
 * marks it in results.
 */
public final class Numbers {
  private Numbers() {}

  public static OptionalDouble ifFinite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
