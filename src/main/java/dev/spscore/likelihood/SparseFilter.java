package dev.spscore.likelihood;

import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.likelihood.determinant.Relaxation;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Locality;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;

/**
 * The filter for sparse weights: iterative solves, and the best determinant that the size allows.
 */
final class SparseFilter extends SpatialFilter {
  private static final double PROBE_TOLERANCE = 1e-8;

  /** With more sweeps than this, the plain kernel does better with {@link ShiftedSolver}. */
  private static final int MOST_PROBE_SWEEPS = 60;

  private final SparseWeights period;
  private final SparseRange.Method first;
  private final Lazy<Probes> probes;
  private final Lazy<Double> commonRowSum = new Lazy<>(this::findCommonRowSum);
  private final Lazy<SparseRange> range;

  SparseFilter(Weights weights, SparseRange.Method first) {
    this(weights, first, new Lazy<>(() -> SparseRange.of(weights.crossSection().listed(), first)));
  }

  SparseFilter(Weights weights, SparseRange.Method first, Lazy<SparseRange> range) {
    super(weights);
    this.first = first;
    this.range = range;
    period = weights.crossSection().listed();
    probes = new Lazy<>(() -> Probes.suitedTo(period.undirected()));
  }

  /** The sum that all rows of W share; NaN if their sums differ beyond rounding. */
  private double findCommonRowSum() {
    double[] sums = period.rowSums();
    double mean = Vectors.mean(sums);
    return Vectors.largestMagnitude(Vectors.centred(sums)) <= 1e-13 * mean ? mean : Double.NaN;
  }

  @Override
  SpatialFilter widened() {
    if (range.get().whole()) {
      return this;
    }
    SparseRange wider = range.get().widened(period, first);
    return wider.admissible().equals(admissible())
        ? this
        : new SparseFilter(weights(), first, new Lazy<>(() -> wider));
  }

  @Override
  public Interval admissible() {
    return range.get().admissible();
  }

  @Override
  public LogDeterminant logDeterminant() {
    return range.get().logDeterminant();
  }

  @Override
  double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely) {
    Locality local = period.local(transposed);
    ShiftedSolver solver = new ShiftedSolver(local.rows()::multiply, a);
    double[] ordered = local.enter(b);
    if (!precisely) {
      return local.leave(solver.solve(ordered, PROBE_TOLERANCE));
    }
    if (transposed || Double.isNaN(commonRowSum.get())) {
      return local.leave(solver.solve(ordered));
    }
    // The constant is an eigenvector. Solved for separately, a large mean costs the rest no digits.
    double[] x = solver.solve(Vectors.centred(ordered));
    double level = Vectors.mean(ordered) / (1 - a * commonRowSum.get());
    Arrays.setAll(x, i -> x[i] + level);
    return local.leave(x);
  }

  @Override
  UnaryOperator<double[][]> probeSolver(double a, boolean transposed, Probes used) {
    return used.isExact()
        ? super.probeSolver(a, transposed, used)
        : relaxed(a, transposed, PROBE_TOLERANCE, used);
  }

  @Override
  UnaryOperator<double[][]> batchSolver(double a, boolean transposed) {
    return relaxed(
        a, transposed, period.size() <= Probes.MOST_EXACT_UNITS ? 1e-11 : 1e-7, probes());
  }

  private UnaryOperator<double[][]> relaxed(
      double a, boolean transposed, double tolerance, Probes used) {
    Locality local = period.local(transposed);
    OptionalInt sweeps =
        a == 0
            ? OptionalInt.empty()
            : Relaxation.sweepsFor(local.rows(), a, tolerance, MOST_PROBE_SWEEPS);
    if (sweeps.isEmpty()) {
      return super.probeSolver(a, transposed, used);
    }
    Relaxation relaxation = Relaxation.of(local.rows(), a, sweeps.getAsInt());
    return batch -> Vectors.map(relaxation.solve(Vectors.map(batch, local::enter)), local::leave);
  }

  @Override
  public int probeBatch() {
    return Kernels.forProbes(period.size(), 7).lanes();
  }

  @Override
  public Probes.Traces multiplierTraces(double a) {
    if (a == 0) {
      return Probes.Traces.exact(0, period.traceOfSquare(), period.squaredNorm());
    }
    return probes().traces(z -> multiplierForms(a, z));
  }

  private double[] multiplierForms(double a, double[] z) {
    double[] forward = period.times(solveProbe(a, z, false, probes()));
    double[] backward = period.transposeTimes(solveProbe(a, z, true, probes()));
    return new double[] {
      Vectors.dot(z, forward), Vectors.dot(backward, forward), Vectors.squaredNorm(forward)
    };
  }

  @Override
  double[] multiplierDiagonal(double a) {
    return probes()
        .diagonal(
            1, batch -> Vectors.map(batch, z -> period.times(solveProbe(a, z, false, probes()))))
        .values();
  }

  @Override
  public Probes probes() {
    return probes.get();
  }

  @Override
  public double solveNanosPerRow() {
    return 250;
  }

  @Override
  Optional<Trace> exactTrace() {
    return Optional.empty();
  }

  @Override
  Optional<Coupling> coupling() {
    return Coupling.factored(period);
  }

  @Override
  ComponentsCovariance componentsCovariance() {
    return FactoredCovariance.orSeries(period);
  }
}
