package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.support.Indices;
import java.util.Arrays;

/**
 * The correlation of a unit's residuals in successive periods.
 *
 * @param excess over what independent errors would give, which is below zero within units
 */
public record SerialCorrelation(double value, double excess, double pairs) {
  /** Over the first rows, where each unit's are in order of time; without its mean, if asked. */
  public static double[] sums(
      double[] residuals, int[] unit, int[] period, int rows, boolean withinUnits) {
    int[] counts = Indices.counts(unit);
    double[] u = withinUnits ? LevelMeans.of(unit).residual(residuals) : residuals;
    int[] latest = new int[counts.length];
    Arrays.fill(latest, -1);
    double products = 0;
    double squares = 0;
    double removed = 0;
    int pairs = 0;
    for (int row = 0; row < rows; row++) {
      int before = latest[unit[row]];
      if (before >= 0 && period[before] == period[row] - 1) {
        products += u[row] * u[before];
        squares += (u[row] * u[row] + u[before] * u[before]) / 2;
        removed += withinUnits ? 1.0 / counts[unit[row]] : 0;
        pairs++;
      }
      latest[unit[row]] = row;
    }
    return new double[] {products, squares, removed, pairs};
  }

  /** From the total of all blocks' {@link #sums}. */
  public static SerialCorrelation of(double[] sums) {
    double value = sums[0] / sums[1];
    return new SerialCorrelation(value, value + sums[2] / (sums[3] - sums[2]), sums[3]);
  }

  /** Whether it is beyond both chance and that size. */
  public boolean exceeds(double size) {
    return Math.abs(excess) > Math.max(size, 3 / Math.sqrt(pairs));
  }
}
