package dev.spscore.weights;

import dev.spscore.numeric.Operator;

/** WW' as an operator, applied through products with W and W'. */
abstract class Gram<W extends Weights> implements Operator {
  final W weights;

  Gram(W weights) {
    this.weights = weights;
  }

  @Override
  public int size() {
    return weights.size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    weights.multiply(weights.transposeTimes(x), out);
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
