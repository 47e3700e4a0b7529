package dev.spscore.weights;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/** A symmetric matrix whose eigenvalues and eigenvectors are known, so that f(W) is exact. */
public interface Spectrum extends Serializable {
  /** f(W)x. */
  double[] apply(DoubleUnaryOperator function, double[] x);

  /** The diagonal of f(W). */
  double[] diagonalOf(DoubleUnaryOperator function);

  /** tr f(W). */
  double traceOf(DoubleUnaryOperator function);

  Eigenvalues eigenvalues();
}
