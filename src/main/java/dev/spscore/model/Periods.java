package dev.spscore.model;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Which unit and period each row belongs to. Rows are stacked period by period, and in unit order
 * within each. The operations along time are for balanced panels.
 *
 * @param present each row's unit; empty if every unit has every period
 * @param starts the first row of each period, and then the number of rows
 */
public record Periods(int units, int count, int[] present, int[] starts) implements Serializable {
  /** A balanced panel, or a cross-section if there is one period. */
  public Periods(int units, int count) {
    this(units, count, new int[0], IntStream.rangeClosed(0, count).map(t -> t * units).toArray());
  }

  public static Periods of(int units, int[] unitOfRow, int[] starts) {
    int count = starts.length - 1;
    return new Periods(
        units, count, unitOfRow.length == (long) units * count ? new int[0] : unitOfRow, starts);
  }

  public boolean isBalanced() {
    return present.length == 0;
  }

  public int rows() {
    return starts[count];
  }

  /** The last of the periods with the most rows. */
  public int fullest() {
    return IntStream.range(0, count)
        .reduce((a, b) -> starts[b + 1] - starts[b] >= starts[a + 1] - starts[a] ? b : a)
        .orElseThrow();
  }

  /** Each row's unit. The array may be shared: do not change it. */
  public int[] unitOfRow() {
    if (!isBalanced()) {
      return present;
    }
    return Indices.of(rows(), row -> row % units);
  }

  public int[] periodOfRow() {
    return Indices.expanded(starts);
  }

  /** Each unit's sum over the periods that the vector holds. */
  public double[] totals(double[] stacked) {
    double[] totals = new double[units];
    for (int from = 0; from < stacked.length; from += units) {
      for (int i = 0; i < units; i++) {
        totals[i] += stacked[from + i];
      }
    }
    return totals;
  }

  public double[] means(double[] stacked) {
    return Vectors.times(1.0 / count, totals(stacked));
  }

  /**
   * (factor·J̄ + E)x, where J̄x holds the units' means and Ex the deviations from them. A factor of
   * zero leaves the deviations.
   */
  public double[] scaleMeans(double factor, double[] stacked) {
    double[] means = means(stacked);
    double[] result = new double[stacked.length];
    for (int from = 0; from < stacked.length; from += units) {
      for (int i = 0; i < units; i++) {
        result[from + i] = stacked[from + i] - means[i] + factor * means[i];
      }
    }
    return result;
  }

  /** (F'⊗I)x: forward orthogonal deviations, one period shorter. */
  public double[] forwardDeviations(double[] stacked) {
    int last = (count - 1) * units;
    double[] later = new double[units];
    double[] result = new double[last];
    for (int t = count - 2; t >= 0; t--) {
      double remaining = count - 1.0 - t;
      double factor = Math.sqrt(remaining / (remaining + 1));
      for (int i = 0; i < units; i++) {
        // Measured from the last period, so that what does not vary becomes exactly zero.
        double value = stacked[t * units + i] - stacked[last + i];
        result[t * units + i] = factor * (value - later[i] / remaining);
        later[i] += value;
      }
    }
    return result;
  }

  /** (F⊗I)x: from forward deviations back to deviations from the unit means. */
  public double[] restore(double[] deviations) {
    double[] result = new double[count * units];
    double[] earlier = new double[units];
    for (int t = 0; t < count - 1; t++) {
      double remaining = count - 1.0 - t;
      double own = Math.sqrt(remaining / (remaining + 1));
      for (int i = 0; i < units; i++) {
        result[t * units + i] = own * deviations[t * units + i] + earlier[i];
        earlier[i] -= own / remaining * deviations[t * units + i];
      }
    }
    System.arraycopy(earlier, 0, result, (count - 1) * units, units);
    return result;
  }

  /** F1: what each period counts for in the total of a unit's forward deviations. */
  public static double[] totalOfDeviations(int periods) {
    return new Periods(1, periods).restore(Vectors.filled(periods - 1, 1));
  }
}
