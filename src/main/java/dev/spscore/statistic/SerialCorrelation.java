package dev.spscore.statistic;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.model.Periods;
import dev.spscore.support.Indices;
import java.util.Arrays;

/**
 * The correlation of a unit's residuals in successive periods.
 *
 * @param excess over what independent errors would give, which is below zero within units
 */
record SerialCorrelation(double value, double excess, int pairs) {
  /** From residuals on the data's rows; after removing each unit's mean, if asked. */
  static SerialCorrelation of(double[] residuals, Periods periods, boolean withinUnits) {
    int[] unit = periods.unitOfRow();
    int[] period = periods.periodOfRow();
    int[] counts = Indices.counts(unit);
    double[] u = withinUnits ? LevelMeans.of(unit).residual(residuals) : residuals;
    int[] latest = new int[periods.units()];
    Arrays.fill(latest, -1);
    double products = 0;
    double squares = 0;
    double removed = 0;
    int pairs = 0;
    for (int row = 0; row < u.length; row++) {
      int before = latest[unit[row]];
      if (before >= 0 && period[before] == period[row] - 1) {
        products += u[row] * u[before];
        squares += (u[row] * u[row] + u[before] * u[before]) / 2;
        removed += withinUnits ? 1.0 / counts[unit[row]] : 0;
        pairs++;
      }
      latest[unit[row]] = row;
    }
    return new SerialCorrelation(
        products / squares, products / squares + removed / (pairs - removed), pairs);
  }

  /** Whether it is beyond both chance and that size. */
  boolean exceeds(double size) {
    return Math.abs(excess) > Math.max(size, 3 / Math.sqrt(pairs));
  }
}
