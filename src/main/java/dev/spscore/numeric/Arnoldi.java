package dev.spscore.numeric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Predicate;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The least real eigenvalue of any matrix, by Arnoldi's iteration with exact-shift restarts. */
public final class Arnoldi {
  private static final int STEPS = 40;
  private static final double TOLERANCE = 1e-10;

  /** Rounding splits a repeated real eigenvalue into pairs that are nearly real. */
  private static final double NEARLY_REAL = 1e-4;

  private final Operator operator;
  private final double radius;
  private double[][] basis = {};
  private DMatrixRMaj projected = new DMatrixRMaj(0, 0);

  private Arnoldi(Operator operator, double radius) {
    this.operator = operator;
    this.radius = radius;
  }

  /**
   * The least real eigenvalue; or, if it has not settled within {@code restarts}, a value below it.
   *
   * @param radius at least the largest modulus of any eigenvalue
   */
  public static double leastReal(Operator operator, double radius, double[] start, int restarts) {
    return new Arnoldi(operator, radius).search(start, restarts);
  }

  private double search(double[] first, int restarts) {
    double[] start = first;
    double previous = Double.NaN;
    double bound = -radius;
    for (int restart = 0; restart < restarts; restart++) {
      double spill = expand(start);
      Complex_F64[] values = Matrices.eigenvalues(projected.copy(), false);
      Arrays.sort(values, Comparator.comparingDouble(Complex_F64::getReal));
      double least =
          Arrays.stream(values)
              .filter(this::isReal)
              .mapToDouble(Complex_F64::getReal)
              .min()
              .orElse(0);
      if (spill == 0) {
        return least;
      }
      if (Math.abs(least - previous) <= TOLERANCE * radius
          && spill * lastShare(values, least) <= 1e-5 * radius) {
        return least;
      }
      previous = least;
      bound =
          Math.max(
              -radius, values[0].real - spill * lastShare(values, values[0].real) - 0.01 * radius);
      double middle = values[STEPS / 2].real;
      start = Vectors.combine(basis, filtered(values, value -> value.real > middle), start.length);
    }
    return bound;
  }

  private boolean isReal(Complex_F64 value) {
    return Math.abs(value.imaginary) <= NEARLY_REAL * radius;
  }

  /**
   * Builds the Krylov basis from {@code start}, and returns the norm of the part of the last
   * product that lies outside the basis.
   */
  private double expand(double[] start) {
    basis = new double[][] {Vectors.times(1 / Vectors.norm(start), start)};
    DMatrixRMaj all = new DMatrixRMaj(STEPS + 1, STEPS);
    for (int j = 0; ; j++) {
      double[] next = operator.times(basis[j]);
      for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i <= j; i++) {
          double along = Vectors.dot(basis[i], next);
          Vectors.addScaled(next, -along, basis[i]);
          all.add(i, j, along);
        }
      }
      double spill = Vectors.norm(next);
      all.set(j + 1, j, spill);
      boolean exhausted = spill <= 1e-12 * radius;
      if (exhausted || j + 1 == STEPS) {
        projected = CommonOps_DDRM.extract(all, 0, j + 1, 0, j + 1);
        return exhausted ? 0 : spill;
      }
      basis = Vectors.append(basis, Vectors.times(1 / spill, next));
    }
  }

  /**
   * The size of the last two entries of the Ritz vector whose value has the given real part. It
   * scales that vector's residual.
   */
  private double lastShare(Complex_F64[] values, double real) {
    double[] vector = filtered(values, value -> value.real != real);
    return Math.abs(vector[vector.length - 1]) + Math.abs(vector[vector.length - 2]);
  }

  /** The first basis vector, in coordinates, with the chosen Ritz values taken out of it. */
  private double[] filtered(Complex_F64[] values, Predicate<Complex_F64> unwanted) {
    double[][] rows = projected.get2DData();
    double[] x = Matrices.identity(rows.length)[0];
    for (Complex_F64 value : values) {
      if (unwanted.test(value) && value.imaginary >= 0) {
        double[] once = Vectors.plus(Vectors.dots(rows, x), -value.real, x);
        if (value.imaginary > 0) {
          once =
              Vectors.plus(
                  Vectors.plus(Vectors.dots(rows, once), -value.real, once),
                  value.imaginary * value.imaginary,
                  x);
        }
        x = Vectors.times(1 / Vectors.norm(once), once);
      }
    }
    return x;
  }
}
