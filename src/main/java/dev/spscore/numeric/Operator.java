package dev.spscore.numeric;

/** A square matrix known by its products and its traces. */
public interface Operator extends LinearMap {
  double[] diagonal();

  /** tr(AA). */
  double traceOfSquare();

  /** tr(A'A). */
  double squaredNorm();

  /** t(A,A) = tr(AA + A'A). */
  default double symmetricTrace() {
    return isSymmetric() ? 2 * squaredNorm() : traceOfSquare() + squaredNorm();
  }

  /** True only where symmetry is known without a check. */
  default boolean isSymmetric() {
    return false;
  }

  /** (A + A')x. */
  default double[] symmetricTimes(double[] x) {
    double[] out = times(x);
    Vectors.addScaled(out, 1, isSymmetric() ? out : transposeTimes(x));
    return out;
  }
}
