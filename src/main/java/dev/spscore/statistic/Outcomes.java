package dev.spscore.statistic;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/** The statistics of a battery's tests, by position in the battery and lane. */
public final class Outcomes {
  private final int lanes;
  private final double[] values;
  private final String[] reasons;
  private final Set<String> notes = new LinkedHashSet<>();

  Outcomes(int tests, int lanes) {
    this.lanes = lanes;
    values = new double[tests * lanes];
    reasons = new String[tests * lanes];
  }

  /** Records a value, or the reason if the value is not finite. */
  void set(int test, int lane, double value, String reason) {
    if (Double.isFinite(value)) {
      values[test * lanes + lane] = value;
    } else {
      values[test * lanes + lane] = Double.NaN;
      reasons[test * lanes + lane] = reason;
    }
  }

  Outcomes failAll(String reason) {
    Arrays.fill(values, Double.NaN);
    Arrays.fill(reasons, reason);
    return this;
  }

  /** Writes a lane's statistics as a row. */
  public void copyLane(int lane, double[] rows, int at) {
    for (int test = 0; test < values.length / lanes; test++) {
      rows[at + test] = value(test, lane);
    }
  }

  /** A test's statistic in the given lane, or NaN when the test is undefined. */
  public double value(int test, int lane) {
    return values[test * lanes + lane];
  }

  /** The reason why a test is undefined in the given lane. */
  public String reason(int test, int lane) {
    return reasons[test * lanes + lane];
  }

  /** Remarks on the fits behind the tests. */
  public Set<String> notes() {
    return notes;
  }
}
