package dev.spscore.numeric;

/**
 * The largest eigenvalue of a symmetric matrix, by Lanczos's iteration.
 *
 * @param value the estimate, which is never above the eigenvalue
 * @param settled whether the iteration converged in its {@code steps} steps
 */
public record Lanczos(double value, boolean settled, int steps) {
  private static final double TOLERANCE = 1e-13;
  private static final int CHECK_EVERY = 20;

  /**
   * Finds the largest eigenvalue, which must be positive. The start must not be orthogonal to its
   * eigenvector.
   */
  public static Lanczos largest(SparseRows matrix, double[] start, int mostSteps) {
    double[] diagonal = new double[mostSteps];
    double[] beside = new double[mostSteps + 1];
    double[] previous = new double[start.length];
    double[] current = Vectors.times(1 / Vectors.norm(start), start);
    double estimate = 0;
    for (int step = 0; step < mostSteps; step++) {
      double[] next = new double[start.length];
      matrix.multiply(current, next);
      double size = Vectors.norm(next);
      Vectors.addScaled(next, -beside[step], previous);
      diagonal[step] = Vectors.dot(next, current);
      Vectors.addScaled(next, -diagonal[step], current);
      beside[step + 1] = Vectors.norm(next);
      boolean exhausted = beside[step + 1] <= TOLERANCE * size;
      if (exhausted || step % CHECK_EVERY == 0) {
        double better = largestOfTridiagonal(diagonal, beside, step + 1);
        if (exhausted || (step > 0 && better - estimate <= TOLERANCE * better)) {
          return new Lanczos(better, true, step + 1);
        }
        estimate = better;
      }
      previous = current;
      current = Vectors.times(1 / beside[step + 1], next);
    }
    return new Lanczos(estimate, false, mostSteps);
  }

  // Bisection: x is above every eigenvalue of the tridiagonal T iff xI − T has positive pivots.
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
