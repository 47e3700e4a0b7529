package dev.spscore.likelihood;

import dev.spscore.numeric.BlockDiagonal;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Probes;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.Spectrum;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** I − aW for any admissible a: its range, determinant, inverse and traces, prepared on demand. */
public abstract sealed class SpatialFilter implements Serializable
    permits ClosedFormFilter, SparseFilter {
  private static final long serialVersionUID = 1;
  private static final double MARGIN = 1e-6;

  private final Weights weights;

  SpatialFilter(Weights weights) {
    this.weights = weights;
  }

  /** For weights over a cross-section, or I⊗W. */
  public static SpatialFilter of(Weights weights) {
    return weights
        .spectrum()
        .<SpatialFilter>map(spectrum -> new ClosedFormFilter(weights, spectrum))
        .orElseGet(() -> new SparseFilter(weights, SparseRange.Method.SMALLEST_ERROR));
  }

  public Weights weights() {
    return weights;
  }

  /** The periods that share W. Determinants and traces here are those of one period. */
  public int copies() {
    return weights.size() / weights.crossSection().size();
  }

  /** Where I − aW is invertible, or a part of that. */
  public abstract Interval admissible();

  /** The part in which estimates are sought. */
  public Interval searched() {
    return admissible().inside(MARGIN);
  }

  /**
   * This filter over all of its range, which may be dear to find; itself if it has that already.
   */
  SpatialFilter widened() {
    return this;
  }

  public abstract LogDeterminant logDeterminant();

  /** (I − aW)⁻¹b, for a vector of one period or of all. At zero this is b itself. */
  public double[] solve(double a, double[] b) {
    return a == 0 ? b : eachPeriod(period -> solvePeriod(a, period, false, true), b);
  }

  /** (I − aW')⁻¹b. */
  public double[] solveTransposed(double a, double[] b) {
    return a == 0 ? b : eachPeriod(period -> solvePeriod(a, period, true, true), b);
  }

  /** Either solve for one period, with no more digits than a trace from those probes has. */
  double[] solveProbe(double a, double[] z, boolean transposed, Probes probes) {
    return a == 0 ? z : solvePeriod(a, z, transposed, probes.isExact());
  }

  private double[] eachPeriod(UnaryOperator<double[]> function, double[] b) {
    int units = weights.crossSection().size();
    if (b.length == units) {
      return function.apply(b);
    }
    double[] x = new double[b.length];
    BlockDiagonal.eachBlock(units, function, b, x);
    return x;
  }

  abstract double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely);

  /** tr G, tr(GG) and tr(G'G) for G = W(I − aW)⁻¹. */
  public abstract Probes.Traces multiplierTraces(double a);

  /** The diagonal of G. */
  abstract double[] multiplierDiagonal(double a);

  /** Probes for traces that have no closed form. */
  abstract Probes probes();

  /** Whether those keep linked units apart, which makes them the better choice for two filters. */
  abstract boolean probesFollowLinks();

  /** A rough time for a solve. */
  public abstract double solveNanosPerRow();

  /** The traces of functions of W: in closed form if there is one, and otherwise from probes. */
  abstract Probes.Traces traces(
      Function<Spectrum, double[]> closedForm, Supplier<Probes.Traces> probed);

  /** What the generalized panel model factors; empty when that is out of reach. */
  abstract Optional<Coupling> coupling();

  /** I + φWW'. */
  abstract ComponentsCovariance componentsCovariance();

  /** The range that eigenvalues allow. With none negative, the range mirrors the positive side. */
  static Interval admissibleFor(Eigenvalues eigenvalues, double largestRowSum) {
    double radius =
        eigenvalues.radius() > 1e-6 * largestRowSum ? eigenvalues.radius() : largestRowSum;
    double least = eigenvalues.mostNegative();
    return new Interval(least < -1e-9 * largestRowSum ? 1 / least : -1 / radius, 1 / radius);
  }
}
