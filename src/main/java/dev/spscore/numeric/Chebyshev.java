package dev.spscore.numeric;

/** Polynomial interpolation on [−1, 1] through the extrema of a Chebyshev polynomial. */
public final class Chebyshev {
  private Chebyshev() {}

  public static double node(int index, int degree) {
    return Math.cos(Math.PI * index / degree);
  }

  /** The coefficients of T₀, T₁, … from a function's values at the nodes. */
  public static double[] coefficients(double[] values) {
    int degree = values.length - 1;
    double[] cosines = Vectors.of(2 * degree, j -> node(j, degree));
    double[] coefficients = new double[values.length];
    for (int k = 0; k <= degree; k++) {
      double sum = (values[0] + values[degree] * (k % 2 == 0 ? 1 : -1)) / 2;
      for (int j = 1; j < degree; j++) {
        sum += values[j] * cosines[j * k % cosines.length];
      }
      coefficients[k] = sum * (k == 0 || k == degree ? 1 : 2) / degree;
    }
    return coefficients;
  }

  public static double evaluate(double[] coefficients, double x) {
    double next = 0;
    double afterNext = 0;
    for (int k = coefficients.length - 1; k > 0; k--) {
      double current = coefficients[k] + 2 * x * next - afterNext;
      afterNext = next;
      next = current;
    }
    return coefficients[0] + x * next - afterNext;
  }
}
