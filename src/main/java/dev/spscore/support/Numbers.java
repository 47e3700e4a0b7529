package dev.spscore.support;

import java.util.OptionalDouble;

/** Inside, NaN marks a missing number; in results, an empty optional does. */
public final class Numbers {
  private Numbers() {}

  public static OptionalDouble ifFinite(double value) {
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
