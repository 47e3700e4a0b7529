package dev.spscore.weights;

import dev.spscore.InputException;
import dev.spscore.option.Scale;
import java.util.Arrays;

/** Applies a {@link Scale}. */
public final class Scaling {
  private Scaling() {}

  public static Weights apply(Weights weights, Scale scale) {
    return switch (scale) {
      case NONE -> weights;
      case ROW -> weights.rowScaled();
      case SPECTRAL -> {
        SpectralRadius radius = weights.spectralRadius();
        if (!radius.settled() || radius.value() == 0) {
          throw new InputException(
              "The largest eigenvalue of the weights "
                  + (radius.settled() ? "is zero" : "did not converge")
                  + ", so they have no spectral scaling. Use --scale row or none.");
        }
        yield weights.mapped(value -> value / radius.value());
      }
    };
  }

  /** Whether every row with neighbours sums to one. */
  public static boolean isRowScaled(Weights weights) {
    return Arrays.stream(weights.rowSums()).allMatch(sum -> sum == 0 || Math.abs(sum - 1) < 1e-9);
  }
}
