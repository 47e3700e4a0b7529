package dev.spscore.resample;

import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Numbers;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** One statistic's values over the replications, with those that failed counted. */
public final class Draws {
  /** The levels at which critical values are reported. */
  public static final List<Double> LEVELS = List.of(0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99);

  private final double[] values;
  private final int failed;
  private boolean sorted;

  private Draws(double[] values, int failed) {
    this.values = values;
    this.failed = failed;
  }

  /** One column of a job's rows. */
  public static Draws column(double[] rows, int width, int column) {
    double[] values = new double[rows.length / width];
    int count = 0;
    for (int at = column; at < rows.length; at += width) {
      if (!Double.isNaN(rows[at])) {
        values[count++] = rows[at];
      }
    }
    return new Draws(Arrays.copyOf(values, count), values.length - count);
  }

  public int count() {
    return values.length;
  }

  public int failed() {
    return failed;
  }

  /** The values in increasing order. The array is shared: do not change it. */
  public double[] sorted() {
    if (!sorted) {
      Arrays.sort(values);
      sorted = true;
    }
    return values;
  }

  /**
   * (1 + the count at least as extreme)/(B + 1), for the B replications that did not fail; NaN if
   * all failed.
   */
  public double pValue(double observed, Alternative side) {
    // A replication that reproduces the data is a tie, whatever rounding made of it.
    double blur = 1e-10 * (1 + Math.abs(observed));
    int below = 1;
    int above = 1;
    for (double value : values) {
      below += value <= observed + blur ? 1 : 0;
      above += value >= observed - blur ? 1 : 0;
    }
    return count() == 0
        ? Double.NaN
        : NullLaw.pValue(below / (count() + 1.0), above / (count() + 1.0), side);
  }

  /**
   * The order statistic ⌈q(B + 1)⌉ of the B values, for the level q; NaN when the tail is too small
   * to hold a replication.
   */
  public double criticalValue(double level) {
    double rank = level * (count() + 1);
    return rank < 1 - 1e-9 || rank > count() + 1e-9
        ? Double.NaN
        : sorted()[(int) Math.ceil(rank * (1 - 1e-12)) - 1];
  }

  public Map<Double, OptionalDouble> criticalValues() {
    Map<Double, OptionalDouble> byLevel = new LinkedHashMap<>();
    LEVELS.forEach(level -> byLevel.put(level, Numbers.ifFinite(criticalValue(level))));
    return Collections.unmodifiableMap(byLevel);
  }

  public double mean() {
    return Vectors.mean(sorted());
  }

  public double standardDeviation() {
    return count() < 2
        ? Double.NaN
        : Vectors.norm(Vectors.centred(sorted())) / Math.sqrt(count() - 1.0);
  }
}
