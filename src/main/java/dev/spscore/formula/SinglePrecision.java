package dev.spscore.formula;

import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;

/**
 * Recognizes numbers that were stored as 32-bit floats, or written with no more digits than those
 * have. It looks at the values, since a float often reaches us as a double or as text.
 */
final class SinglePrecision {
  /**
   * The relative error of a value stored as a float: a few of its last bits, since a stored column
   * is often computed from other floats.
   */
  static final double ERROR = 0x1p-21;

  /** How many rows are examined to tell how a column was stored. */
  private static final int SAMPLED = 1000;

  private static final int MOST_DIGITS = 8;
  private static final double LARGEST_EXACT = 0x1p24;

  private SinglePrecision() {}

  /** Some of the rows, evenly spread. */
  static int[] sample(int[] rows) {
    int count = Math.min(SAMPLED, rows.length);
    return Indices.of(count, i -> rows[(int) ((long) i * rows.length / count)]);
  }

  /** The values, each moved up or down by the error that it may have. Exact ones stay. */
  static double[] disturbed(double[] values, long seed) {
    boolean floats = true;
    boolean fewDigits = true;
    for (double value : values) {
      floats &= (float) value == value;
      fewDigits = fewDigits && (value == Math.rint(value) || hasFewDigits(value));
    }
    double[] signs = RandomStream.signs(seed, values.length);
    double[] moved = values.clone();
    for (int i = 0; i < moved.length && (floats || fewDigits); i++) {
      // Whole numbers, halves and quarters are exact, for as long as a float can hold them.
      boolean exact =
          4 * moved[i] == Math.rint(4 * moved[i])
              && !(floats && Math.abs(moved[i]) > LARGEST_EXACT);
      moved[i] *= exact ? 1 : 1 + ERROR * signs[i];
    }
    return moved;
  }

  private static boolean hasFewDigits(double value) {
    double digits = value * Math.pow(10, MOST_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value))));
    return Math.abs(digits - Math.rint(digits)) < 1e-6;
  }
}
