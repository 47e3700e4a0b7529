package dev.spscore.likelihood;

import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.Scaling;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Spectrum;
import dev.spscore.weights.Symmetrization;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The filter for sparse weights: iterative solves, and the best determinant that the size allows.
 */
final class SparseFilter extends SpatialFilter {
  private static final long serialVersionUID = 1;
  private static final double PROBE_TOLERANCE = 1e-8;

  /** The first method to try; each gives way to the next when W is too large for it. */
  enum Method {
    SMALLEST_ERROR,
    FACTORIZATION,
    SERIES
  }

  private record Prepared(Interval admissible, LogDeterminant logDeterminant)
      implements Serializable {}

  private final SparseWeights period;
  private final Method first;
  private final Lazy<Probes> probes = new Lazy<>(this::colour);
  private final Lazy<Double> commonRowSum = new Lazy<>(this::findCommonRowSum);
  private final Lazy<Prepared> prepared = new Lazy<>(this::prepare);

  SparseFilter(Weights weights, Method first) {
    super(weights);
    this.first = first;
    period = weights.crossSection().listed();
  }

  /** NaN if the rows differ beyond rounding. */
  private double findCommonRowSum() {
    double[] sums = period.rowSums();
    double mean = Vectors.mean(sums);
    return Vectors.largestMagnitude(Vectors.centred(sums)) <= 1e-13 * mean ? mean : Double.NaN;
  }

  private Probes colour() {
    return Probes.suitedTo(period.undirected());
  }

  private Prepared prepare() {
    double largestRowSum = Vectors.largestMagnitude(period.rowSums());
    if (first == Method.SMALLEST_ERROR && period.size() <= Eigenvalues.MOST_UNITS) {
      try {
        Eigenvalues eigenvalues = Eigenvalues.of(period);
        return new Prepared(
            admissibleFor(eigenvalues, largestRowSum),
            new LogDeterminant.Spectral(eigenvalues, "eigenvalues"));
      } catch (NumericalFailure unconverged) {
        // Shifted QR can stall on a nearly cyclic matrix. A factorization needs no eigenvalues.
        return prepareWithin(largestRowSum);
      }
    }
    double radius = Scaling.isRowScaled(period) ? 1 : period.spectralRadius().value();
    return prepareWithin(radius > 0 ? radius : largestRowSum);
  }

  private Prepared prepareWithin(double radius) {
    Interval admissible = new Interval(-1 / radius, 1 / radius);
    Optional<SparseRows> symmetric = Symmetrization.of(period);
    PowerSeries series =
        new PowerSeries(
            symmetric.map(SparseWeights::new).orElse(period), symmetric.isPresent(), 0, radius);

    if (first != Method.SERIES && period.size() < SplitLogDeterminant.FEWEST_UNITS) {
      return new Prepared(
          admissible,
          FactoredLogDeterminant.of(period, symmetric, admissible, series)
              .orElseGet(() -> probed(series)));
    }
    LogDeterminant probed = probed(series);
    // The lambda must not hold this filter: a record on a cycle cannot be deserialized.
    SparseWeights weights = period;
    Lazy<LogDeterminant> factored =
        new Lazy<>(
            () ->
                FactoredLogDeterminant.of(weights, Symmetrization.of(weights), admissible, series)
                    .orElse(probed));
    return new Prepared(
        admissible,
        first == Method.SERIES ? probed : new SplitLogDeterminant(series, probed, factored));
  }

  private LogDeterminant probed(PowerSeries series) {
    return new SeriesLogDeterminant(
        series, Probes.generous(period.undirected()), period.productCost());
  }

  @Override
  public Interval admissible() {
    return prepared.get().admissible;
  }

  @Override
  public LogDeterminant logDeterminant() {
    return prepared.get().logDeterminant;
  }

  @Override
  double[] solvePeriod(double a, double[] b, boolean transposed, boolean precisely) {
    ShiftedSolver solver =
        new ShiftedSolver(transposed ? period::multiplyTransposed : period::multiply, a);
    if (!precisely) {
      return solver.solve(b, PROBE_TOLERANCE);
    }
    if (transposed || Double.isNaN(commonRowSum.get())) {
      return solver.solve(b);
    }
    // The constant is an eigenvector. Taken apart, a large mean costs the rest no digits.
    double[] x = solver.solve(Vectors.centred(b));
    double level = Vectors.mean(b) / (1 - a * commonRowSum.get());
    Arrays.setAll(x, i -> x[i] + level);
    return x;
  }

  @Override
  public Probes.Traces multiplierTraces(double a) {
    if (a == 0) {
      return Probes.Traces.exact(0, period.traceOfSquare(), period.squaredNorm());
    }
    return probes()
        .traces(
            z -> {
              double[] forward = period.times(solveProbe(a, z, false, probes()));
              double[] backward = period.transposeTimes(solveProbe(a, z, true, probes()));
              return new double[] {
                Vectors.dot(z, forward),
                Vectors.dot(backward, forward),
                Vectors.squaredNorm(forward)
              };
            });
  }

  @Override
  double[] multiplierDiagonal(double a) {
    return probes().diagonal(z -> period.times(solveProbe(a, z, false, probes())));
  }

  @Override
  Probes probes() {
    return probes.get();
  }

  @Override
  boolean probesFollowLinks() {
    return true;
  }

  @Override
  public double solveNanosPerRow() {
    return 250;
  }

  @Override
  Probes.Traces traces(Function<Spectrum, double[]> closedForm, Supplier<Probes.Traces> probed) {
    return probed.get();
  }

  @Override
  Optional<Coupling> coupling() {
    return Coupling.factored(period);
  }

  @Override
  ComponentsCovariance componentsCovariance() {
    return new SeriesCovariance(period, period.size() <= Eigenvalues.MOST_UNITS);
  }
}
