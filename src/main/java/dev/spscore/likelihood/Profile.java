package dev.spscore.likelihood;

import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A log-likelihood as a function of one spatial parameter, at its highest over all the others. It
 * may be flat or have two peaks, and then a standard error would mislead.
 */
public final class Profile {
  private final Interval admissible;
  private final LineSearch line;
  private final DoubleUnaryOperator function;
  private final List<LineSearch.Peak> peaks;

  Profile(AutoregressiveFilter filter, DoubleUnaryOperator function) {
    this.function = function;
    admissible = filter.admissible();
    line =
        new LineSearch(
            admissible.toLine(filter.searched().lower()),
            admissible.toLine(filter.searched().upper()));
    peaks =
        line.peaks(
            position -> function.applyAsDouble(admissible.fromLine(position)),
            Double.POSITIVE_INFINITY);
  }

  public double estimate() {
    return admissible.fromLine(peaks.get(0).position());
  }

  /** The likelihood ratio that tests the given value: twice the fall from the highest peak. */
  public double ratio(double value) {
    return Math.max(0, 2 * (peaks.get(0).value() - function.applyAsDouble(value)));
  }

  /**
   * The interval from the least to the greatest value whose likelihood ratio is at most {@code
   * critical}.
   */
  public Interval hull(double critical) {
    double[] positions =
        Matrices.flattened(line.grid(), Vectors.of(peaks, LineSearch.Peak::position));
    Arrays.sort(positions);
    return Interval.hull(
            Vectors.each(positions, admissible::fromLine), value -> ratio(value) <= critical)
        .orElseThrow();
  }
}
