package dev.spscore.numeric;

import dev.spscore.support.Background;

/**
 * LDL' without pivoting, which exists in any order for a quasi-definite matrix: one with a positive
 * and a negative definite block on its diagonal. EJML factors only definite matrices.
 */
final class SparseLdl {
  private final int[] start;
  private final int[] end;
  private final int[] rows;
  private final double[] values;
  private final double[] pivots;

  /**
   * Factors a matrix, given its lower triangle, its elimination tree, and the number of entries in
   * each column of the factor.
   */
  SparseLdl(SparseRows lower, int[] parent, int[] counts) {
    int n = lower.size();
    start = new int[n + 1];
    for (int j = 0; j < n; j++) {
      start[j + 1] = start[j] + counts[j];
    }
    end = start.clone();
    rows = new int[start[n]];
    values = new double[start[n]];
    pivots = new double[n];
    double[] row = new double[n];
    int[] seenIn = new int[n];
    int[] pending = new int[n];
    for (int i = 0; i < n; i++) {
      Background.stopIfInterrupted();
      // The row's pattern is the union of the paths up the tree, each laid before the earlier ones.
      int first = n;
      seenIn[i] = i + 1;
      for (int p = lower.start()[i]; p < lower.start()[i + 1]; p++) {
        row[lower.columns()[p]] = lower.values()[p];
        int length = 0;
        for (int j = lower.columns()[p]; seenIn[j] != i + 1; j = parent[j]) {
          seenIn[j] = i + 1;
          pending[length++] = j;
        }
        first -= length;
        System.arraycopy(pending, 0, pending, first, length);
      }
      for (int at = first; at < n; at++) {
        eliminate(pending[at], i, row);
      }
      pivots[i] = row[i];
      row[i] = 0;
    }
  }

  private void eliminate(int column, int i, double[] row) {
    double entry = row[column];
    row[column] = 0;
    rows[end[column]] = i;
    values[end[column]++] = entry / pivots[column];
    for (int p = start[column]; p < end[column]; p++) {
      row[rows[p]] -= values[p] * entry;
    }
  }

  /** The logarithm of the determinant's absolute value. */
  double logDeterminant() {
    return Vectors.sum(Vectors.each(pivots, pivot -> Math.log(Math.abs(pivot))));
  }

  void solveInPlace(double[] x) {
    for (int j = 0; j < x.length; j++) {
      for (int p = start[j]; p < end[j]; p++) {
        x[rows[p]] -= values[p] * x[j];
      }
    }
    for (int j = x.length - 1; j >= 0; j--) {
      x[j] /= pivots[j];
      for (int p = start[j]; p < end[j]; p++) {
        x[j] -= values[p] * x[rows[p]];
      }
    }
  }
}
