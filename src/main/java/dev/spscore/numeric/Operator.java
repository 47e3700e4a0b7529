package dev.spscore.numeric;

import java.io.Serializable;

/** A square matrix known by its products and traces, never by its entries. */
public interface Operator extends Serializable {
  int size();

  /** out = Ax. The arrays must differ. */
  void multiply(double[] x, double[] out);

  /** out = A'x. The arrays must differ. */
  void multiplyTransposed(double[] x, double[] out);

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

  default double[] times(double[] x) {
    double[] out = new double[size()];
    multiply(x, out);
    return out;
  }

  default double[] transposeTimes(double[] x) {
    double[] out = new double[size()];
    multiplyTransposed(x, out);
    return out;
  }
}
