package dev.spscore.likelihood;

import dev.spscore.numeric.Chebyshev;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.function.DoubleFunction;

/**
 * The variance ratio φ, measured as log(1 + mφ) for the largest group's size m. Whatever a shock's
 * likelihood needs is smooth along this axis, with no singularity nearer than π to the real line,
 * so it can be interpolated to many digits from a fixed set of φ.
 */
record RatioAxis(int largestGroup) implements Serializable {
  private static final double HIGHEST_RATIO = 1e8;

  double length() {
    return Math.log1p(largestGroup * HIGHEST_RATIO);
  }

  double ratio(double position) {
    return Math.expm1(position) / largestGroup;
  }

  double position(double ratio) {
    return Math.log1p(largestGroup * ratio);
  }

  /**
   * The values of φ from which functions are interpolated. Five for each unit of length give 13
   * digits.
   */
  double[] nodes() {
    int degree = (int) (5 * length());
    return Vectors.of(degree + 1, j -> ratio((1 + Chebyshev.node(j, degree)) * length() / 2));
  }

  /** From several functions' values at each node, their values at any position. */
  DoubleFunction<double[]> interpolate(double[][] atNodes) {
    double[][] series =
        Vectors.columns(atNodes[0].length, j -> Chebyshev.coefficients(Vectors.row(atNodes, j)));
    double half = length() / 2;
    return position ->
        Vectors.of(series.length, j -> Chebyshev.evaluate(series[j], position / half - 1));
  }
}
