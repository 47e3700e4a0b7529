package dev.spscore.likelihood;

import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LineSearch;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** Maximizes a likelihood over one spatial parameter, asking for few accurate log-determinants. */
public final class SpatialSearch implements Serializable {
  private final Interval admissible;
  private final Interval searched;
  private final LogDeterminant logDeterminant;
  private final LineSearch line;
  private final double roughError;

  /** A parameter's value, and the log-likelihood there. */
  public record Mode(double parameter, double value) {}

  public SpatialSearch(AutoregressiveFilter filter, Interval searched) {
    this.searched = searched;
    admissible = filter.admissible();
    logDeterminant = filter.logDeterminant();
    // Several times the noise of one probe, plus what a short series leaves out.
    int units = filter.periodOperator().size();
    roughError = 3 * Math.sqrt(units) + 0.005 * units;
    line = new LineSearch(admissible.toLine(searched.lower()), admissible.toLine(searched.upper()));
  }

  public Interval searched() {
    return searched;
  }

  /** The highest mode of rest(a) + copies·log|I − aW|. */
  public Mode maximize(DoubleUnaryOperator rest, double copies) {
    return highest(
        roughModes(rest, copies).stream()
            .map(
                mode ->
                    logDeterminant.roughIsExact() ? mode : climb(rest, copies, mode.parameter)));
  }

  static Mode highest(Stream<Mode> modes) {
    return modes.max(Comparator.comparingDouble(Mode::value)).orElseThrow();
  }

  /** The modes by the rough log-determinant that could be the highest, highest first. */
  List<Mode> roughModes(DoubleUnaryOperator rest, double copies) {
    List<LineSearch.Peak> peaks =
        line.peaks(onLine(rest, copies, logDeterminant::rough), Double.POSITIVE_INFINITY);
    // A short series ripples near the ends, where following it up accurately is dearest.
    double least = peaks.get(0).value() - copies * roughError;
    return peaks.stream().filter(peak -> peak.value() >= least).map(this::mode).toList();
  }

  /** The mode uphill from the start, by the accurate log-determinant. */
  Mode climb(DoubleUnaryOperator rest, double copies, double start) {
    // Twice, since a series chosen for the start may be too short where the climb ends.
    Mode mode = new Mode(start, 0);
    for (int pass = 0; pass < 2; pass++) {
      mode =
          mode(
              line.climb(
                  onLine(rest, copies, logDeterminant.near(mode.parameter)),
                  admissible.toLine(mode.parameter)));
    }
    return mode;
  }

  private DoubleUnaryOperator onLine(
      DoubleUnaryOperator rest, double copies, DoubleUnaryOperator determinant) {
    return position -> {
      double a = admissible.fromLine(position);
      return rest.applyAsDouble(a) + copies * determinant.applyAsDouble(a);
    };
  }

  private Mode mode(LineSearch.Peak peak) {
    return new Mode(admissible.fromLine(peak.position()), peak.value());
  }
}
