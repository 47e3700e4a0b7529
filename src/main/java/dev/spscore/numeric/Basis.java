package dev.spscore.numeric;

import java.io.Serializable;
import java.util.Arrays;

/**
 * An orthonormal basis Q of a matrix X, with X = QR on the columns that are not aliased.
 *
 * <p>Columns are taken in order, as R does, so that of two aliased columns the later one goes. A
 * pivoted QR would choose by size instead.
 *
 * @param columns the columns of Q. They are shared: do not change them.
 * @param triangle the columns of R, each down to the diagonal
 * @param kept for each column of Q, the index of the column of X that it came from
 */
public record Basis(int rows, double[][] columns, double[][] triangle, int[] kept)
    implements Serializable {
  private static final double ALIASED = 1e-11;

  public static Basis of(int rows, double[][] matrix) {
    return empty(rows).extendedBy(matrix);
  }

  public static Basis empty(int rows) {
    return new Basis(rows, new double[0][], new double[0][], new int[0]);
  }

  /** This basis extended by the columns of {@code matrix}. */
  public Basis extendedBy(double[][] matrix) {
    Basis basis = this;
    for (int j = 0; j < matrix.length; j++) {
      basis = basis.with(matrix[j], j, 0);
    }
    return basis;
  }

  /**
   * This basis with one more column, unless the column is aliased.
   *
   * @param index the column's index in X, for {@link #kept}
   * @param noise the norm of the error that the column already carries
   */
  public Basis with(double[] column, int index, double noise) {
    int k = rank();
    double scale = Vectors.unitScale(column);
    double[] rest = Vectors.times(scale, column);
    double size = Vectors.norm(rest);
    double[] coordinates = new double[k + 1];
    // Gram-Schmidt twice over leaves the columns orthogonal to rounding.
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < k; j++) {
        double along = Vectors.dot(columns[j], rest);
        Vectors.addScaled(rest, -along, columns[j]);
        coordinates[j] += along;
      }
    }
    // Rounding in the remainder follows the size of the terms that cancelled, not of their sum.
    double[] combination = coefficients(coordinates);
    for (int j = 0; j < k; j++) {
      size += Math.abs(combination[j]) * Vectors.largestMagnitude(triangle[j]);
    }
    coordinates[k] = Vectors.norm(rest);
    if (coordinates[k] <= Math.max(ALIASED * size, noise * scale)) {
      return this;
    }
    int[] nowKept = Arrays.copyOf(kept, k + 1);
    nowKept[k] = index;
    return new Basis(
        rows,
        Vectors.append(columns, Vectors.times(1 / coordinates[k], rest)),
        Vectors.append(triangle, Vectors.times(1 / scale, coordinates)),
        nowKept);
  }

  public int rank() {
    return columns.length;
  }

  /** Q'y. */
  public double[] coordinates(double[] y) {
    return Vectors.dots(columns, y);
  }

  /** Qc. */
  public double[] combine(double[] coordinates) {
    return Vectors.combine(columns, coordinates, rows);
  }

  /** My = y − QQ'y, the residual of y. */
  public double[] residual(double[] y) {
    return remove(y.clone());
  }

  /** Replaces a vector in place by its residual, M times the vector, and returns it. */
  public double[] remove(double[] rest) {
    for (double[] column : columns) {
      Vectors.addScaled(rest, -Vectors.dot(column, rest), column);
    }
    return rest;
  }

  /** The β with Xβ = Qc, on the kept columns. */
  public double[] coefficients(double[] coordinates) {
    double[] beta = Arrays.copyOf(coordinates, rank());
    for (int j = rank() - 1; j >= 0; j--) {
      beta[j] /= triangle[j][j];
      for (int i = 0; i < j; i++) {
        beta[i] -= triangle[j][i] * beta[j];
      }
    }
    return beta;
  }

  /**
   * The coefficients of X's last kept column on the columns before it, followed by the norm of its
   * residual.
   */
  public double[] lastColumn() {
    int last = rank() - 1;
    double[] combination = coefficients(Arrays.copyOf(triangle[last], last));
    combination[last] = triangle[last][last];
    return combination;
  }

  /** A kept column of X as a combination of Q's columns. */
  public double[] coordinatesOf(int column) {
    return Arrays.copyOf(triangle[column], rank());
  }

  /** How one coefficient of β moves with each of the coordinates c: its row of R⁻¹. */
  public double[] loadings(int coefficient) {
    double[] row = new double[rank()];
    row[coefficient] = 1;
    for (int j = coefficient; j < row.length; j++) {
      row[j] = (row[j] - Vectors.dot(triangle[j], row, j)) / triangle[j][j];
    }
    return row;
  }
}
