package dev.spscore.weights;

import dev.spscore.numeric.Lanczos;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;

/**
 * The largest modulus among W's eigenvalues.
 *
 * @param value the radius if it settled, and otherwise a bound above it
 */
public record SpectralRadius(double value, boolean settled) {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_STEPS = 20_000;

  static SpectralRadius of(SparseWeights weights) {
    SparseWeights sparse = weights.cyclicCore();
    double[] sums = sparse.rowSums();
    double[] bounds = ratioBounds(sums, sparse.times(sums));
    if (bounds[1] - bounds[0] <= TOLERANCE * bounds[1]) {
      return new SpectralRadius(bounds[1], true);
    }
    if (sparse.size() <= Eigenvalues.MOST_UNITS) {
      return new SpectralRadius(Eigenvalues.of(sparse).radius(), true);
    }
    return Symmetrization.of(sparse)
        .map(SpectralRadius::byLanczos)
        .filter(SpectralRadius::settled)
        .orElseGet(() -> byPowers(sparse, sums, Vectors.mean(sums) / 2));
  }

  /** The least and greatest (Wx)ᵢ/xᵢ, between which the radius lies (Collatz and Wielandt). */
  private static double[] ratioBounds(double[] x, double[] product) {
    double[] bounds = {Double.POSITIVE_INFINITY, 0};
    for (int i = 0; i < x.length; i++) {
      if (x[i] > 0) {
        bounds[0] = Math.min(bounds[0], product[i] / x[i]);
        bounds[1] = Math.max(bounds[1], product[i] / x[i]);
      }
    }
    return bounds;
  }

  // The shift keeps eigenvalues of the same modulus from making the powers cycle.
  private static SpectralRadius byPowers(SparseWeights weights, double[] start, double shift) {
    double[] x = Vectors.times(1 / Vectors.norm(start), start);
    double bound = Double.POSITIVE_INFINITY;
    long steps = Math.min(MOST_STEPS, 20_000_000_000L / weights.productCost());
    for (int step = 0; step < steps; step++) {
      double[] product = weights.times(x);
      double estimate = Vectors.dot(x, product);
      bound = Math.min(bound, ratioBounds(x, product)[1]);
      if (Vectors.norm(Vectors.plus(product, -estimate, x)) <= 10 * TOLERANCE * estimate) {
        return new SpectralRadius(estimate, true);
      }
      Vectors.addScaled(product, shift, x);
      x = Vectors.times(1 / Vectors.norm(product), product);
    }
    return new SpectralRadius(bound, false);
  }

  private static SpectralRadius byLanczos(SparseRows matrix) {
    Lanczos found = Lanczos.largest(matrix, Vectors.filled(matrix.size(), 1), MOST_STEPS);
    return new SpectralRadius(found.value(), found.settled());
  }
}
