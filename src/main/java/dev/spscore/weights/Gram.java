package dev.spscore.weights;

import dev.spscore.numeric.Operator;

/** WW', known through W. */
abstract class Gram implements Operator {
  private static final long serialVersionUID = 1;

  abstract Weights weights();

  @Override
  public int size() {
    return weights().size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    weights().multiply(weights().transposeTimes(x), out);
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    multiply(x, out);
  }

  @Override
  public double traceOfSquare() {
    return squaredNorm();
  }

  @Override
  public boolean isSymmetric() {
    return true;
  }
}
