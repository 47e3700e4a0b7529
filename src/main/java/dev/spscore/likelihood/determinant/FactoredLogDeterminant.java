package dev.spscore.likelihood.determinant;

import dev.spscore.likelihood.Coupling;
import dev.spscore.numeric.Interpolant;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.SparsePencil;
import dev.spscore.numeric.SparseRows;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Symmetrization;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** The log-determinant from sparse Cholesky factorizations, interpolated between a few of them. */
public record FactoredLogDeterminant(Interpolant values, PowerSeries guide)
    implements LogDeterminant {
  static final int MOST_UNITS = 200_000;

  /**
   * The factored log-determinant; empty when W is too large or the factorization would fill in too
   * much.
   */
  public static Optional<LogDeterminant> of(
      SparseWeights weights, Interval interval, PowerSeries guide) {
    if (weights.size() > MOST_UNITS) {
      return Optional.empty();
    }
    Optional<SparseRows> symmetric = Symmetrization.of(weights);
    boolean squared = symmetric.isEmpty();
    return symmetric
        .map(SparsePencil::ofSymmetric)
        .or(() -> SparsePencil.ofSquares(weights.rows(), weights.transposed()))
        .filter(pencil -> pencil.work() <= Coupling.MOST_WORK)
        .map(pencil -> new Interpolant(interval, 5, a -> new double[] {exact(pencil, squared, a)}))
        .map(values -> new FactoredLogDeterminant(values, guide));
  }

  // Without symmetry, |A|² = |A'A|.
  private static double exact(SparsePencil pencil, boolean squared, double a) {
    return squared
        ? pencil.newFactorization().factor(1, -a, a * a) / 2
        : pencil.newFactorization().factor(1, -a);
  }

  @Override
  public double rough(double a) {
    return guide.rough(a);
  }

  @Override
  public DoubleUnaryOperator near(double point) {
    return a -> values.at(a)[0];
  }

  @Override
  public String method(double a) {
    return "sparse Cholesky";
  }
}
