package dev.spscore.likelihood;

import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Maximizes a likelihood over one spatial parameter, asking for few accurate log-determinants. */
public final class SpatialSearch implements Serializable {
  private final Interval admissible;
  private final Interval searched;
  private final LogDeterminant logDeterminant;
  private final LineSearch line;
  private final int copies;
  private final double roughError;

  /** A parameter's value, and the log-likelihood there. */
  public record Mode(double parameter, double value) {}

  public SpatialSearch(AutoregressiveFilter filter, Interval searched) {
    this.searched = searched;
    admissible = filter.admissible();
    logDeterminant = filter.logDeterminant();
    copies = filter.copies();
    // The rough log-determinant's error is several times the noise of one probe, plus what a short
    // series leaves out.
    int units = filter.periodOperator().size();
    roughError = 3 * Math.sqrt(units) + 0.005 * units;
    line = new LineSearch(admissible.toLine(searched.lower()), admissible.toLine(searched.upper()));
  }

  public Interval searched() {
    return searched;
  }

  /** Where the highest mode of rest(a) + copies·log|I − aW| lies. */
  public double maximize(DoubleUnaryOperator rest) {
    List<Mode> modes = roughModes(rest);
    return highest(
        logDeterminant.roughIsExact()
            ? modes
            : Lists.map(modes, mode -> climb(rest, mode.parameter)));
  }

  static double highest(List<Mode> modes) {
    return Collections.max(modes, Comparator.comparingDouble(Mode::value)).parameter;
  }

  /** The modes by the rough log-determinant that could be the highest, highest first. */
  List<Mode> roughModes(DoubleUnaryOperator rest) {
    List<LineSearch.Peak> peaks =
        line.peaks(onLine(rest, logDeterminant::rough), Double.POSITIVE_INFINITY);
    // A short series ripples near the ends, where following it up accurately is dearest.
    double least = peaks.get(0).value() - copies * roughError;
    return peaks.stream().filter(peak -> peak.value() >= least).map(this::mode).toList();
  }

  /** The mode uphill from the start, by the accurate log-determinant. */
  Mode climb(DoubleUnaryOperator rest, double start) {
    // Twice, since a series chosen for the start may be too short where the climb ends.
    Mode mode = new Mode(start, 0);
    for (int pass = 0; pass < 2; pass++) {
      mode =
          mode(
              line.climb(
                  onLine(rest, logDeterminant.near(mode.parameter)),
                  admissible.toLine(mode.parameter)));
    }
    return mode;
  }

  private DoubleUnaryOperator onLine(DoubleUnaryOperator rest, DoubleUnaryOperator determinant) {
    return position -> {
      double a = admissible.fromLine(position);
      return rest.applyAsDouble(a) + copies * determinant.applyAsDouble(a);
    };
  }

  private Mode mode(LineSearch.Peak peak) {
    return new Mode(admissible.fromLine(peak.position()), peak.value());
  }
}
