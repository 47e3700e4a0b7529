package dev.spscore.absorb;

import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The traces of NSN for S = (W + W')/2, where N removes crossed sets of effects, from seeded sign
 * vectors z. The traces are known exactly for N₁, which removes the largest set, so probes estimate
 * only what the other sets change. Below, a = N₁z and y = Nz.
 */
public final class ProbedTraces {
  public static final int BATCH = 8;
  public static final int FEWEST = 32;

  /** The relative tolerance to which a probe's effects are solved. */
  public static final double TOLERANCE = 1e-7;

  static final double SHIFT_AIM = 0.01;
  private static final double SCALE_AIM = 0.002;

  private final Forms known;
  private final double left;
  private final double rankError;
  private final List<Probe> probes = new ArrayList<>();
  private @Nullable Estimate exactTrace;

  /** v'v, v'Sv and ‖PSv‖², where P is the projection that gave v. */
  public record Forms(double squares, double product, double laggedSquares) {
    /** Estimates the squared norm of P(S − mean·I)P. */
    double centred(double mean) {
      return laggedSquares - 2 * mean * product + mean * mean * squares;
    }
  }

  /** The forms of a and of y, and (a − y)'S(a − y). */
  public record Probe(Forms before, Forms after, double removedProduct) {
    /** A probe from the cross-products of a, y, N₁Sa and N₁Sy, and from ‖NSy‖². */
    public static Probe of(double[][] gram, double laggedSquares) {
      return new Probe(
          new Forms(gram[0][0], gram[0][2], gram[2][2]),
          new Forms(gram[1][1], gram[1][3], laggedSquares),
          gram[0][2] - gram[0][3] - gram[1][2] + gram[1][3]);
    }
  }

  private record Estimate(double value, double bound) {}

  /** tr(NSN) and ‖NSN‖², with the errors that {@link ProjectedWeights.ProbeError} describes. */
  public record Found(double trace, double squares, double shift, double scale) {
    public boolean isCloseEnough() {
      return shift <= SHIFT_AIM && scale <= SCALE_AIM;
    }
  }

  /**
   * Starts from the exact means of the forms of a, and from tr N, which is {@code left}, with a
   * bound on its error.
   */
  public ProbedTraces(Forms known, double left, double rankError) {
    this.known = known;
    this.left = left;
    this.rankError = rankError;
  }

  public void add(Probe probe) {
    probes.add(probe);
  }

  public int count() {
    return probes.size();
  }

  void knowTrace(double trace) {
    exactTrace = new Estimate(trace, 0);
  }

  /** The estimates from the probes that have been added so far. */
  public Found found() {
    Estimate trace = exactTrace != null ? exactTrace : trace();
    double mean = trace.value / left;
    Estimate centred =
        controlled(
            probe -> probe.after.centred(mean),
            probe -> probe.before.centred(mean),
            known.centred(mean));
    return centred.value > 1e-10 * known.laggedSquares
        ? new Found(
            trace.value,
            centred.value + mean * trace.value,
            trace.bound / Math.sqrt(2 * centred.value),
            centred.bound / (2 * centred.value))
        : new Found(trace.value, mean * trace.value, 0, 0);
  }

  /**
   * tr(NW), from the part that is kept or from the part that is removed, whichever is the surer.
   */
  private Estimate trace() {
    Estimate kept = controlled(probe -> probe.after.product, probe -> probe.after.squares, left);
    Estimate removed =
        controlled(
            Probe::removedProduct,
            probe -> probe.before.squares - probe.after.squares,
            known.squares - left);
    Estimate best =
        kept.bound < removed.bound
            ? kept
            : new Estimate(known.product - removed.value, removed.bound);
    return new Estimate(
        best.value,
        Math.hypot(best.bound, rankError * removed.value / Math.max(1, known.squares - left)));
  }

  /** The mean of a form, corrected by its regression on a form whose mean is known. */
  private Estimate controlled(
      ToDoubleFunction<Probe> form, ToDoubleFunction<Probe> control, double known) {
    double[] values = Vectors.of(probes, form);
    double[] controls = Vectors.of(probes, control);
    double[] centred = Vectors.centred(controls);
    double spread = Vectors.squaredNorm(centred);
    double slope = spread > 0 ? Vectors.dot(values, centred) / spread : 0;
    double variance =
        Vectors.squaredNorm(Vectors.plus(Vectors.centred(values), -slope, centred))
            / (values.length - 2);
    return new Estimate(
        Vectors.mean(values) - slope * (Vectors.mean(controls) - known),
        Probes.BOUND * Math.sqrt(variance / values.length));
  }
}
