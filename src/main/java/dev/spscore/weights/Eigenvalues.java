package dev.spscore.weights;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** All the eigenvalues of a matrix, each with how often it occurs. */
public record Eigenvalues(double[] real, double[] imaginary, double[] counts)
    implements Serializable {
  /** The most units for which a dense decomposition is quick. */
  public static final int MOST_UNITS = 500;

  /** Real eigenvalues, from a map of each value to how often it occurs. */
  public static Eigenvalues counted(Map<Double, Double> counts) {
    return new Eigenvalues(
        Vectors.of(counts.keySet(), value -> value),
        new double[counts.size()],
        Vectors.of(counts.values(), count -> count));
  }

  /** The eigenvalues of sparse weights, by a dense decomposition. Zeros may be left out. */
  public static Eigenvalues of(SparseWeights all) {
    SparseWeights weights = all.cyclicCore();
    if (weights.size() == 0) {
      return counted(Map.of());
    }
    Optional<SparseRows> symmetric = Symmetrization.of(weights);
    return dense(
        symmetric.<Operator>map(SparseWeights::new).orElse(weights), symmetric.isPresent());
  }

  public static Eigenvalues dense(Operator operator, boolean symmetric) {
    return of(
        Matrices.eigenvalues(Matrices.dense(operator.size(), operator::transposeTimes), symmetric));
  }

  /** The eigenvalues of a square matrix that is given by its size and its product with a vector. */
  public static Eigenvalues dense(int size, UnaryOperator<double[]> product) {
    DMatrixRMaj matrix = Matrices.dense(size, product);
    return of(Matrices.eigenvalues(matrix, MatrixFeatures_DDRM.isSymmetric(matrix, 1e-11)));
  }

  /** These eigenvalues together with {@code more}. */
  public Eigenvalues and(Eigenvalues more) {
    return new Eigenvalues(
        Matrices.flattened(real, more.real),
        Matrices.flattened(imaginary, more.imaginary),
        Matrices.flattened(counts, more.counts));
  }

  /** Σf(λ) over the eigenvalues λ, which must be real. */
  public double sumOf(DoubleUnaryOperator function) {
    return Vectors.dot(counts, Vectors.each(real, function));
  }

  private static Eigenvalues of(Complex_F64[] values) {
    return new Eigenvalues(
        Arrays.stream(values).mapToDouble(Complex_F64::getReal).toArray(),
        Arrays.stream(values).mapToDouble(Complex_F64::getImaginary).toArray(),
        Vectors.filled(values.length, 1));
  }

  /** The eigenvalues of the matrix's square, for a symmetric matrix. */
  public Eigenvalues squared() {
    return new Eigenvalues(Vectors.product(real, real), imaginary, counts);
  }

  /** The largest modulus. */
  public double radius() {
    return Vectors.largestMagnitude(
        Vectors.of(real.length, i -> Math.hypot(real[i], imaginary[i])));
  }

  /** The smallest real eigenvalue, or zero if none is negative beyond rounding. */
  public double mostNegative() {
    // Rounding splits a repeated real eigenvalue into nearly real pairs.
    double blur = 1e-4 * radius();
    double least =
        IntStream.range(0, real.length)
            .filter(i -> Math.abs(imaginary[i]) <= blur)
            .mapToDouble(i -> real[i])
            .min()
            .orElse(0);
    return least < -1e-9 * radius() ? least : 0;
  }

  /** log|I − aW|. */
  public double logDeterminant(double a) {
    double sum = 0;
    double product = 1;
    for (int i = 0; i < real.length; i++) {
      double re = 1 - a * real[i];
      double im = a * imaginary[i];
      if (counts[i] != 1) {
        sum += counts[i] * Math.log1p(-a * real[i]);
      } else {
        // Logarithms are slow, so factors are multiplied together while the product stays in range.
        product *= re * re + im * im;
        if (product < 1e-100 || product > 1e100) {
          sum += Math.log(product) / 2;
          product = 1;
        }
      }
    }
    return sum + Math.log(product) / 2;
  }
}
