package dev.spscore.numeric;

import dev.spscore.support.NumericalFailure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** Small dense matrices, as arrays of rows. */
public final class Matrices {
  private static final double SINGULAR = 1e-13;

  private Matrices() {}

  /**
   * Sweeps the first {@code count} variables out of a symmetric matrix of cross-products, in place.
   * The block that follows them becomes that of the residuals. Only the upper triangle is used. A
   * variable that the earlier ones explain is passed over.
   */
  public static double[][] partialOut(double[][] gram, int count) {
    for (int j = 0; j < count; j++) {
      double[] pivotRow = gram[j];
      for (int i = j + 1; i < gram.length && pivotRow[j] > 0; i++) {
        double factor = pivotRow[i] / pivotRow[j];
        double before = gram[i][i];
        for (int l = i; l < gram.length; l++) {
          gram[i][l] -= factor * pivotRow[l];
        }
        if (i < count && gram[i][i] <= SINGULAR * before) {
          gram[i][i] = 0;
        }
      }
    }
    return gram;
  }

  /** After {@link #partialOut}: the coefficients of one later variable on the swept ones. */
  public static double[] coefficients(double[][] swept, int count, int variable) {
    double[] result = new double[count];
    for (int j = count - 1; j >= 0; j--) {
      double rest = swept[j][variable];
      for (int l = j + 1; l < count; l++) {
        rest -= swept[j][l] * result[l];
      }
      result[j] = swept[j][j] > 0 ? rest / swept[j][j] : 0;
    }
    return result;
  }

  /** The inverse of a symmetric positive definite matrix; all NaN if it is singular to rounding. */
  public static double[][] inverse(double[][] matrix) {
    int size = matrix.length;
    double[] scale = Vectors.of(size, i -> 1 / Math.sqrt(matrix[i][i]));
    DMatrixRMaj unit = new DMatrixRMaj(size, size);
    Arrays.setAll(
        unit.data, at -> matrix[at / size][at % size] * scale[at / size] * scale[at % size]);
    boolean regular =
        size == 0
            || (Double.isFinite(Vectors.sum(scale))
                && CommonOps_DDRM.invertSPD(unit, unit)
                && Vectors.norm(unit.data) < 1 / SINGULAR);
    double[][] inverse = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        inverse[i][j] = regular ? unit.get(i, j) * scale[i] * scale[j] : Double.NaN;
      }
    }
    return inverse;
  }

  /**
   * The fewest rows whose cross-products are {@code gram}, which may be singular: a pivoted
   * Cholesky factor.
   */
  public static List<double[]> rowsWithGram(double[][] gram) {
    double[][] rest = Vectors.map(gram, double[]::clone);
    List<double[]> rows = new ArrayList<>();
    double noise = 1e-15 * IntStream.range(0, gram.length).mapToDouble(j -> gram[j][j]).sum();
    while (rows.size() < gram.length) {
      int pivot =
          IntStream.range(0, rest.length)
              .reduce((a, b) -> rest[b][b] > rest[a][a] ? b : a)
              .orElseThrow();
      if (rest[pivot][pivot] <= noise) {
        break;
      }
      double[] row = Vectors.times(1 / Math.sqrt(rest[pivot][pivot]), rest[pivot]);
      for (int i = 0; i < rest.length; i++) {
        Vectors.addScaled(rest[i], -row[i], row);
      }
      rows.add(row);
    }
    return rows;
  }

  /** The submatrix of the rows and columns with the given indices. */
  public static double[][] select(double[][] matrix, int... indices) {
    return Vectors.columns(indices, i -> Vectors.pick(matrix[i], indices));
  }

  /** The operator's entries, for sizes at which a dense method is the fastest. */
  public static DMatrixRMaj dense(int size, UnaryOperator<double[]> transposeTimes) {
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      double[] unit = new double[size];
      unit[i] = 1;
      System.arraycopy(transposeTimes.apply(unit), 0, matrix.data, i * size, size);
    }
    return matrix;
  }

  /** The eigenvalues of a symmetric matrix, which is overwritten. */
  public static double[] symmetricEigenvalues(DMatrixRMaj matrix) {
    return Arrays.stream(eigenvalues(matrix, true)).mapToDouble(Complex_F64::getReal).toArray();
  }

  /** The eigenvalues of a matrix, which is overwritten. */
  public static Complex_F64[] eigenvalues(DMatrixRMaj matrix, boolean symmetric) {
    // The test for convergence is relative to the diagonal, and never passes among many zeros.
    double shift = symmetric ? 2 * NormOps_DDRM.normPInf(matrix) : 0;
    for (int i = 0; i < matrix.numRows; i++) {
      matrix.add(i, i, shift);
    }
    EigenDecomposition_F64<DMatrixRMaj> decomposition =
        DecompositionFactory_DDRM.eig(matrix.numRows, false, symmetric);
    if (!decomposition.decompose(matrix)) {
      throw new NumericalFailure("the eigenvalues did not converge");
    }
    return IntStream.range(0, matrix.numRows)
        .mapToObj(decomposition::getEigenvalue)
        .map(value -> new Complex_F64(value.real - shift, value.imaginary))
        .toArray(Complex_F64[]::new);
  }

  /** The whole of a symmetric matrix, from the rows of its lower triangle. */
  public static double[][] symmetric(double[][] lower) {
    int size = lower.length;
    return Vectors.columns(size, i -> Vectors.of(size, j -> lower[Math.max(i, j)][Math.min(i, j)]));
  }

  /** The whole of a symmetric matrix, from the rows of its lower triangle laid end to end. */
  public static double[][] fromTriangle(double[] lower, int size) {
    return symmetric(
        Vectors.columns(
            size, i -> Arrays.copyOfRange(lower, i * (i + 1) / 2, (i + 1) * (i + 2) / 2)));
  }

  /**
   * The rows of R in a QR decomposition of the columns. R has the same cross-products as the
   * columns.
   */
  public static double[][] triangularFactor(double[][] columns) {
    if (columns.length == 0 || columns[0].length == 0) {
      return new double[0][];
    }
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    // Householder's reflections go on past a column that is zero, though they report it.
    qr.decompose(CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null));
    return qr.getR(null, true).get2DData();
  }

  public static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  /** The rows, one after another. */
  public static double[] flattened(double[]... rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  /**
   * √(x'Ax); NaN if x'Ax is negative. x is scaled first, so that its units cannot overflow the
   * square.
   */
  public static double rootOfForm(double[][] matrix, double[] x) {
    double scale = Vectors.unitScale(x);
    double[] scaled = Vectors.times(scale, x);
    return Math.sqrt(Vectors.dot(scaled, Vectors.dots(matrix, scaled))) / scale;
  }
}
