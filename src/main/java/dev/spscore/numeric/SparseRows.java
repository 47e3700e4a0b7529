package dev.spscore.numeric;

import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A square sparse matrix. Row i holds the entries from {@code start[i]} to before {@code start[i +
 * 1]}, in increasing column order. The arrays are shared: do not change them.
 */
public record SparseRows(int[] start, int[] columns, double[] values) implements Serializable {
  /**
   * Builds a matrix from the first {@code count} entries of three parallel arrays, in any order.
   * Entries with a negative row or column are left out, and null values mean ones. Repeats stay,
   * side by side.
   */
  public static SparseRows of(
      int size, int[] rows, int[] columns, double @Nullable [] values, int count) {
    int[] start = new int[size + 1];
    for (int p = 0; p < count; p++) {
      if ((rows[p] | columns[p]) >= 0) {
        start[rows[p] + 1]++;
      }
    }
    int[] next = accumulate(start);
    SparseRows matrix = new SparseRows(start, new int[start[size]], new double[start[size]]);
    for (int p = 0; p < count; p++) {
      if ((rows[p] | columns[p]) >= 0) {
        int at = next[rows[p]]++;
        matrix.columns[at] = columns[p];
        matrix.values[at] = values == null ? 1 : values[p];
      }
    }
    // Transposing sorts, in linear time.
    return matrix.isSorted() ? matrix : matrix.transposed().transposed();
  }

  public static SparseRows identity(int size) {
    return new SparseRows(Indices.upTo(size + 1), Indices.upTo(size), Vectors.filled(size, 1));
  }

  private static int[] accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
    return counts.clone();
  }

  private boolean isSorted() {
    for (int i = 0; i < size(); i++) {
      for (int p = start[i] + 1; p < start[i + 1]; p++) {
        if (columns[p - 1] > columns[p]) {
          return false;
        }
      }
    }
    return true;
  }

  public int size() {
    return start.length - 1;
  }

  public int entries() {
    return start[size()];
  }

  public SparseRows withValues(double[] others) {
    return new SparseRows(start, columns, others);
  }

  public boolean hasPatternOf(SparseRows other) {
    return Arrays.equals(start, other.start) && Arrays.equals(columns, other.columns);
  }

  public void multiply(double[] x, double[] out) {
    int p = 0;
    for (int i = 0; i < out.length; i++) {
      double sum = 0;
      for (int end = start[i + 1]; p < end; p++) {
        sum += values[p] * x[columns[p]];
      }
      out[i] = sum;
    }
  }

  public SparseRows transposed() {
    SparseRows result = transposed(size());
    return hasPatternOf(result) ? withValues(result.values) : result;
  }

  /** The transpose of a matrix with {@code width} columns, whose rows need not be sorted. */
  SparseRows transposed(int width) {
    int[] newStart = new int[width + 1];
    for (int p = 0; p < entries(); p++) {
      newStart[columns[p] + 1]++;
    }
    int[] next = accumulate(newStart);
    int[] newColumns = new int[entries()];
    double[] newValues = new double[entries()];
    for (int i = 0; i < size(); i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        int at = next[columns[p]]++;
        newColumns[at] = i;
        newValues[at] = values[p];
      }
    }
    return new SparseRows(newStart, newColumns, newValues);
  }

  /** tr(A'B): the sum of the products of matching entries. */
  public double overlap(SparseRows other) {
    if (hasPatternOf(other)) {
      return Vectors.dot(values, other.values);
    }
    double[] byRow = new double[size()];
    for (int i = 0; i < size(); i++) {
      int q = other.start[i];
      for (int p = start[i]; p < start[i + 1]; p++) {
        while (q < other.start[i + 1] && other.columns[q] < columns[p]) {
          q++;
        }
        if (q < other.start[i + 1] && other.columns[q] == columns[p]) {
          byRow[i] += values[p] * other.values[q];
        }
      }
    }
    return Vectors.sum(byRow);
  }

  public SparseRows plus(SparseRows other) {
    return merge(other, false, entries() + other.entries());
  }

  /** The strict lower triangle of A + A', given A' and an empty diagonal. */
  public SparseRows folded(SparseRows transposed) {
    return merge(transposed, true, hasPatternOf(transposed) ? entries() / 2 : entries());
  }

  private SparseRows merge(SparseRows other, boolean belowDiagonal, int capacity) {
    int[] newStart = new int[start.length];
    int[] newColumns = new int[capacity];
    double[] newValues = new double[capacity];
    int count = 0;
    for (int i = 0; i < size(); i++) {
      int limit = belowDiagonal ? i : size();
      int p = start[i];
      int q = other.start[i];
      while (true) {
        int mine = p < start[i + 1] ? columns[p] : limit;
        int theirs = q < other.start[i + 1] ? other.columns[q] : limit;
        int column = Math.min(mine, theirs);
        if (column >= limit) {
          break;
        }
        newColumns[count] = column;
        newValues[count++] =
            (mine == column ? values[p++] : 0) + (theirs == column ? other.values[q++] : 0);
      }
      newStart[i + 1] = count;
    }
    return count == capacity
        ? new SparseRows(newStart, newColumns, newValues)
        : new SparseRows(
            newStart, Arrays.copyOf(newColumns, count), Arrays.copyOf(newValues, count));
  }

  /** The number of terms in the product A'A. */
  public double pairsInRows() {
    double pairs = 0;
    for (int i = 0; i < size(); i++) {
      double length = start[i + 1] - start[i];
      pairs += length * length;
    }
    return pairs;
  }

  /** The row of each entry. */
  public int[] rowIndices() {
    return Indices.expanded(start);
  }

  /**
   * This matrix with unit i renamed {@code position[i]}, or cut where that position is negative.
   */
  public SparseRows renumbered(int[] position, int newSize) {
    int[] rows = rowIndices();
    int[] newColumns = new int[entries()];
    for (int p = 0; p < rows.length; p++) {
      rows[p] = position[rows[p]];
      newColumns[p] = position[columns[p]];
    }
    return of(newSize, rows, newColumns, values, rows.length);
  }
}
