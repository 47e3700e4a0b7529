package dev.spscore.weights;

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
  private static final int CHECK_EVERY = 20;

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
    int n = matrix.size();
    double[] diagonal = new double[MOST_STEPS];
    double[] beside = new double[MOST_STEPS + 1];
    double[] previous = new double[n];
    double[] current = Vectors.filled(n, 1 / Math.sqrt(n));
    double estimate = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] next = new double[n];
      matrix.multiply(current, next);
      Vectors.addScaled(next, -beside[step], previous);
      diagonal[step] = Vectors.dot(next, current);
      Vectors.addScaled(next, -diagonal[step], current);
      beside[step + 1] = Vectors.norm(next);
      boolean exhausted = beside[step + 1] <= TOLERANCE * diagonal[0];
      if (exhausted || step % CHECK_EVERY == 0) {
        double better = largestOfTridiagonal(diagonal, beside, step + 1);
        if (exhausted || better - estimate <= TOLERANCE * better) {
          return new SpectralRadius(better, true);
        }
        estimate = better;
      }
      previous = current;
      current = Vectors.times(1 / beside[step + 1], next);
    }
    return new SpectralRadius(estimate, false);
  }

  // Bisection: x lies above every eigenvalue exactly when xI − T has positive pivots.
  private static double largestOfTridiagonal(double[] diagonal, double[] beside, int size) {
    double low = 0;
    double high = Vectors.largestMagnitude(diagonal) + 2 * Vectors.largestMagnitude(beside);
    for (int halving = 0; halving < 60; halving++) {
      double x = (low + high) / 2;
      double pivot = 1;
      for (int i = 0; i < size && pivot > 0; i++) {
        pivot = x - diagonal[i] - beside[i] * beside[i] / pivot;
      }
      low = pivot > 0 ? low : x;
      high = pivot > 0 ? x : high;
    }
    return high;
  }
}
