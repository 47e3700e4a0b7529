package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Keyed;
import dev.spscore.io.Labels;
import dev.spscore.support.Indices;
import java.util.Arrays;

/**
 * The correlation of a unit's residuals in successive periods.
 *
 * @param excess over what independent errors would give, which is below zero within units
 */
public record SerialCorrelation(double value, double excess, double pairs, boolean withinUnits) {
  /**
   * Over the pairs of a unit's successive residuals; {@code removed} is what taking out its mean
   * subtracts.
   */
  record Sums(double products, double squares, double removed, double pairs) {}

  /** Over the first rows, where each unit's are in order of time; without its mean, if asked. */
  static Sums sums(double[] residuals, int[] unit, int[] period, int rows, boolean withinUnits) {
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
    return new Sums(products, squares, removed, pairs);
  }

  /** From residuals and their periods, under their units' ids. */
  static Sums sums(Keyed rows, boolean withinUnits) {
    int[] periods = Indices.of(rows.size(), row -> (int) rows.values()[1][row]);
    int[] order = Indices.sortedBy(periods);
    Keyed sorted = rows.pick(order);
    return sums(
        sorted.values()[0],
        Labels.codes(sorted.keys()),
        Indices.lookUp(periods, order),
        order.length,
        withinUnits);
  }

  static SerialCorrelation of(Sums sums, boolean withinUnits) {
    double value = sums.products / sums.squares;
    return new SerialCorrelation(
        value, value + sums.removed / (sums.pairs - sums.removed), sums.pairs, withinUnits);
  }

  /** Whether it is beyond both chance and that size. */
  public boolean exceeds(double size) {
    return Math.abs(excess) > Math.max(size, 3 / Math.sqrt(pairs));
  }
}
