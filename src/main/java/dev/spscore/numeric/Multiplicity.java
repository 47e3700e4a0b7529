package dev.spscore.numeric;

import dev.spscore.support.Indices;

/** P-values that allow for the number of tests. NaN stands for a test that was not run. */
public final class Multiplicity {
  private Multiplicity() {}

  private static int[] increasing(double[] p) {
    int[] defined = Indices.where(p.length, at -> !Double.isNaN(p[at]));
    // The bits of numbers that are not negative have the numbers' order.
    Indices.sortByKeys(
        Indices.longs(defined, at -> Double.doubleToLongBits(Math.abs(p[at]))), defined, 0);
    return defined;
  }

  /**
   * Holm's (1979) adjusted p-values, which bound the chance of any false rejection, however the
   * tests are related.
   */
  public static double[] holm(double[] p) {
    int[] order = increasing(p);
    double[] adjusted = p.clone();
    double most = 0;
    for (int rank = 0; rank < order.length; rank++) {
      most = Math.max(most, Math.min(1, (order.length - rank) * p[order[rank]]));
      adjusted[order[rank]] = most;
    }
    return adjusted;
  }
}
