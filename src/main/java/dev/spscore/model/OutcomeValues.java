package dev.spscore.model;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;

/** How many outcomes are zero, one, a larger whole number, or anything else. */
public record OutcomeValues(double zeros, double ones, double larger, double others) {
  /** Counts the first {@code rows} values, which have been multiplied by {@code scale}. */
  public static OutcomeValues of(double[] values, int rows, double scale) {
    double[] counts = new double[4];
    for (int row = 0; row < rows; row++) {
      double value = values[row] / scale;
      counts[value < 0 || value != Math.rint(value) ? 3 : (int) Math.min(2, value)]++;
    }
    return new OutcomeValues(counts[0], counts[1], counts[2], counts[3]);
  }

  public static Later<OutcomeValues> of(FittedRows rows) {
    Field y = rows.response().y();
    double scale = rows.response().scale();
    return rows.blocks().ask(OutcomeValues.class, block -> of(y.on(block), block.own(), scale));
  }

  public boolean isBinary() {
    return larger + others == 0 && zeros > 0 && ones > 0;
  }

  /**
   * Whether the outcomes look like counts. Whole numbers that stay far from zero, such as test
   * scores, do not.
   */
  public boolean isCount() {
    return others == 0 && larger > 0 && zeros > 0 && zeros + ones > larger / 50;
  }

  public double shareOfOnes() {
    return ones / (zeros + ones + larger + others);
  }
}
