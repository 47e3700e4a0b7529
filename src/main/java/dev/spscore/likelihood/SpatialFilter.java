package dev.spscore.likelihood;

import dev.spscore.numeric.BlockDiagonal;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.Weights;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The filter for the weights themselves, with all that any model needs of it, prepared on demand.
 */
public abstract sealed class SpatialFilter extends AutoregressiveFilter
    permits ClosedFormFilter, SparseFilter {
  private final Weights weights;

  SpatialFilter(Weights weights) {
    this.weights = weights;
  }

  /** The filter for weights over a cross-section, or for I⊗W. */
  public static SpatialFilter of(Weights weights) {
    return of(weights, SparseRange.Method.SMALLEST_ERROR);
  }

  static SpatialFilter of(Weights weights, SparseRange.Method method) {
    return weights
        .spectrum()
        .<SpatialFilter>map(spectrum -> new ClosedFormFilter(weights, spectrum))
        .orElseGet(() -> new SparseFilter(weights, method));
  }

  public Weights weights() {
    return weights;
  }

  @Override
  LinearMap operator() {
    return weights;
  }

  @Override
  LinearMap periodOperator() {
    return weights.crossSection();
  }

  /**
   * This filter over all of its range, which may be costly to find; itself if it has the whole
   * range already.
   */
  SpatialFilter widened() {
    return this;
  }

  /** This filter over a range that holds a; empty if a is not admissible. */
  public Optional<SpatialFilter> covering(double a) {
    SpatialFilter filter = a < searched().lower() ? widened() : this;
    return Optional.of(filter)
        .filter(own -> a > own.admissible().lower() && a < own.admissible().upper());
  }

  /** tr G, tr(GG) and tr(G'G) for G = W(I − aW)⁻¹. */
  public abstract Probes.Traces multiplierTraces(double a);

  /**
   * A solver of I − aW or its transpose, for batches of {@link #probeBatch} vectors of one period.
   */
  UnaryOperator<double[][]> batchSolver(double a, boolean transposed) {
    return probeSolver(a, transposed, probes());
  }

  /**
   * G = W(I − aW)⁻¹ or its transpose, applied to any number of vectors that each hold one period or
   * several.
   */
  public UnaryOperator<double[][]> multiplier(double a, boolean transposed) {
    Weights period = weights.crossSection();
    UnaryOperator<double[][]> solver = batchSolver(a, transposed);
    return vectors ->
        BlockDiagonal.inBatches(
            period.size(),
            probeBatch(),
            batch ->
                Vectors.map(
                    solver.apply(batch), transposed ? period::transposeTimes : period::times),
            vectors);
  }

  /** The diagonal of G = W(I − aW)⁻¹. */
  abstract double[] multiplierDiagonal(double a);

  /** A rough time for a solve, in nanoseconds for each row. */
  public abstract double solveNanosPerRow();

  /**
   * The matrix that the generalized panel model factors; empty when the factorization is out of
   * reach.
   */
  abstract Optional<Coupling> coupling();

  /** The covariance of spatial error components, I + φWW'. */
  abstract ComponentsCovariance componentsCovariance();

  /** The range that eigenvalues allow. With none negative, the range mirrors the positive side. */
  static Interval admissibleFor(Eigenvalues eigenvalues, double largestRowSum) {
    double radius =
        eigenvalues.radius() > 1e-6 * largestRowSum ? eigenvalues.radius() : largestRowSum;
    double least = eigenvalues.mostNegative();
    return new Interval(least < -1e-9 * largestRowSum ? 1 / least : -1 / radius, 1 / radius);
  }
}
