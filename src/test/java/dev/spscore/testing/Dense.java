package dev.spscore.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Operator;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;

/** Dense matrix helpers for the slow reference versions. */
public final class Dense {
  private Dense() {}

  public static SimpleMatrix column(double[] values) {
    return new SimpleMatrix(values.length, 1, true, values);
  }

  public static double[] array(SimpleMatrix column) {
    return column.getDDRM().getData().clone();
  }

  public static SimpleMatrix eye(int size) {
    return SimpleMatrix.identity(size);
  }

  public static SimpleMatrix of(Operator operator) {
    return SimpleMatrix.wrap(Matrices.dense(operator.size(), operator::transposeTimes));
  }

  /** I − aW. */
  public static SimpleMatrix filter(SimpleMatrix w, double a) {
    return eye(w.getNumRows()).minus(w.scale(a));
  }

  /** I − X(X'X)⁻¹X'. */
  public static SimpleMatrix residualMaker(SimpleMatrix x) {
    return eye(x.getNumRows()).minus(x.mult(x.pseudoInverse()));
  }

  /** tr(AB + A'B). */
  public static double t(SimpleMatrix a, SimpleMatrix b) {
    return a.mult(b).trace() + a.transpose().mult(b).trace();
  }

  /** The strict lower triangle of A + A'. */
  public static SimpleMatrix fold(SimpleMatrix a) {
    SimpleMatrix folded = new SimpleMatrix(a.getNumRows(), a.getNumRows());
    for (int i = 0; i < a.getNumRows(); i++) {
      for (int j = 0; j < i; j++) {
        folded.set(i, j, a.get(i, j) + a.get(j, i));
      }
    }
    return folded;
  }

  /** a'Mb. */
  public static double form(SimpleMatrix a, SimpleMatrix m, SimpleMatrix b) {
    return a.dot(m.mult(b));
  }

  public static double powerSum(SimpleMatrix v, int power) {
    return v.elementPower(power).elementSum();
  }

  public static double logDeterminant(SimpleMatrix a) {
    return Math.log(Math.abs(a.determinant()));
  }

  /** A function of a symmetric positive definite matrix. */
  public static SimpleMatrix power(SimpleMatrix a, double exponent) {
    var svd = a.svd();
    return svd.getU()
        .mult(svd.getW().diag().elementPower(exponent).diag())
        .mult(svd.getU().transpose());
  }

  public static SimpleMatrix gls(SimpleMatrix x, SimpleMatrix precision, SimpleMatrix y) {
    return x.transpose().mult(precision).mult(x).solve(x.transpose().mult(precision).mult(y));
  }

  /** The normal log-likelihood with covariance σ²Ω, at the best β and σ². */
  public static double profile(SimpleMatrix x, SimpleMatrix omega, SimpleMatrix y) {
    SimpleMatrix precision = omega.invert();
    SimpleMatrix u = y.minus(x.mult(gls(x, precision, y)));
    int n = y.getNumRows();
    return -0.5 * n * (Math.log(2 * Math.PI * form(u, precision, u) / n) + 1)
        - 0.5 * logDeterminant(omega);
  }

  /** ½tr(Ω⁻¹ΩᵣΩ⁻¹Ωₛ), with the derivatives by central differences. */
  public static SimpleMatrix information(Function<double[], SimpleMatrix> omega, double[] at) {
    SimpleMatrix precision = omega.apply(at).invert();
    SimpleMatrix information = new SimpleMatrix(at.length, at.length);
    for (int r = 0; r < at.length; r++) {
      for (int s = 0; s < at.length; s++) {
        information.set(
            r,
            s,
            precision
                    .mult(derivative(omega, at, r))
                    .mult(precision)
                    .mult(derivative(omega, at, s))
                    .trace()
                / 2);
      }
    }
    return information;
  }

  public static SimpleMatrix derivative(
      Function<double[], SimpleMatrix> function, double[] at, int index) {
    double[] above = at.clone();
    double[] below = at.clone();
    above[index] += 1e-5;
    below[index] -= 1e-5;
    return function.apply(above).minus(function.apply(below)).divide(2e-5);
  }

  /** Relative where the expected value is above one, and absolute below. NaN matches only NaN. */
  public static void assertClose(double expected, double actual, double tolerance, String what) {
    assertEquals(
        expected,
        actual,
        Double.isNaN(expected) ? 0 : tolerance * Math.max(1, Math.abs(expected)),
        what);
  }
}
