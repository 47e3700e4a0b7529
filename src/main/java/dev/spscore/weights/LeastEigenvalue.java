package dev.spscore.weights;

import dev.spscore.numeric.Arnoldi;
import dev.spscore.numeric.Lanczos;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import java.util.Optional;

/** The most negative real eigenvalue of weights too large for a dense decomposition. */
public final class LeastEigenvalue {
  private static final double MOST_WORK = 1e10;

  private LeastEigenvalue() {}

  /**
   * The most negative real eigenvalue, or a value a little below it where the iteration would take
   * too long; zero if none is negative.
   */
  public static double of(SparseWeights all, double radius) {
    SparseWeights weights = all.cyclicCore();
    int n = weights.size();
    if (n <= Eigenvalues.MOST_UNITS) {
      return Eigenvalues.of(weights).mostNegative();
    }
    double[] start = RandomStream.uniform(0, n);
    Optional<SparseRows> symmetric = Symmetrization.of(weights);
    if (symmetric.isEmpty()) {
      double work = 40.0 * (weights.productCost() + 80.0 * n);
      return Math.min(
          0,
          Arnoldi.leastReal(
              weights, radius, start, (int) Math.max(5, Math.min(300, 3 * MOST_WORK / work))));
    }
    SparseRows negated = symmetric.get().withValues(Vectors.times(-1, symmetric.get().values()));
    Lanczos found =
        Lanczos.largest(
            negated,
            start,
            (int) Math.max(200, Math.min(20_000, MOST_WORK / weights.productCost())));
    // From a random start, Lanczos's error exceeds this slack with a chance of about one in 10,000.
    double slack =
        found.settled() ? 0 : 2 * radius * Math.pow(Math.log(1e8 * n) / (2 * found.steps()), 2);
    return -Math.min(radius, found.value() + slack);
  }
}
