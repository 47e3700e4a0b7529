package dev.spscore.numeric;

import java.io.Serializable;

/**
 * The law of (a'e)(b'e)/e'e for unit vectors a and b, and normal errors e of equal variance.
 *
 * <p>The ratio is r(c + cos φ)/2, where c = a'b, the angle φ is uniform, and r is the share of e'e
 * that lies in the plane of a and b. That share exceeds x with chance (1 − x)^(m/2 − 1) in m
 * dimensions, so one integral over the angle is left.
 *
 * @param dimensions m, which is at least two
 */
public record ProductLaw(int dimensions) implements Serializable {
  /** The integral stops where its integrand has fallen by this many factors of e. */
  private static final double DEPTH = 25;

  private static final double STEP = 1.0 / 7;

  // Nodes tanh(sinh z) crowd towards the end, where the integrand drops sharply for a small ratio.
  private static final double[] NODES = Vectors.of(21, j -> Math.tanh(Math.sinh(j * STEP)));
  private static final double[] WEIGHTS =
      Vectors.of(
          NODES.length,
          j -> (j == 0 ? 0.5 : 1) * STEP * Math.cosh(j * STEP) * (1 - NODES[j] * NODES[j]));

  /**
   * The chance of a ratio on the same side of zero as {@code ratio}, and further from zero. Zero
   * counts as positive.
   */
  public double beyond(double ratio, double cosine) {
    double c = ratio < 0 ? -cosine : cosine;
    double twice = 2 * Math.abs(ratio);
    if (twice >= 1 + c) {
      return 0;
    }
    double power = dimensions / 2.0 - 1;
    double least = twice / (1 + c);
    double most = least - (1 - least) * Math.expm1(-DEPTH / power);
    double end = Math.acos(Math.max(-1, twice / most - c));
    double sum = 0;
    for (int j = 0; j < NODES.length; j++) {
      double share = twice / (c + Math.cos(end * NODES[j]));
      sum += share >= 0 && share < 1 ? WEIGHTS[j] * Math.exp(power * logOfRest(share)) : 0;
    }
    return sum * end / Math.PI;
  }

  /** log(1 − x). The series is quicker, and serves nearly every row of a large sample. */
  private static double logOfRest(double x) {
    return x < 1e-3 ? -x * (1 + x * (0.5 + x * (1.0 / 3 + x / 4))) : Math.log1p(-x);
  }
}
