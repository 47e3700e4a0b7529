package dev.spscore.numeric;

import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix of any shape, whose rows keep their entries in no order. It remembers its
 * transpose. EJML's product reserves room for both factors' entries, however small the result.
 */
public final class RectangularRows implements Serializable {
  private final int width;
  private final int[] start;
  private final int[] columns;
  private final double[] values;
  private transient volatile @Nullable RectangularRows transposed;
  private transient volatile int @Nullable [] columnCounts;

  /** The arrays are shared: do not change them. */
  public RectangularRows(int width, int[] start, int[] columns, double[] values) {
    this.width = width;
    this.start = start;
    this.columns = columns;
    this.values = values;
  }

  /** Row i has the one entry {@code values[i]}, in column {@code codes[i]}. */
  public static RectangularRows indicators(int[] codes, int width, double[] values) {
    return new RectangularRows(width, Indices.upTo(codes.length + 1), codes, values);
  }

  /** A matrix with {@code height} rows and no columns. */
  public static RectangularRows empty(int height) {
    return new RectangularRows(0, new int[height + 1], new int[0], new double[0]);
  }

  /**
   * The symmetric matrix {@code links}, whose own diagonal is empty, with the given diagonal added.
   */
  public static RectangularRows symmetric(SparseRows links, double[] diagonal) {
    int[] start = new int[links.size() + 1];
    int[] columns = new int[links.entries() + links.size()];
    double[] values = new double[columns.length];
    for (int i = 0; i < links.size(); i++) {
      int from = links.start()[i];
      int length = links.start()[i + 1] - from;
      System.arraycopy(links.columns(), from, columns, start[i], length);
      System.arraycopy(links.values(), from, values, start[i], length);
      columns[start[i] + length] = i;
      values[start[i] + length] = diagonal[i];
      start[i + 1] = start[i] + length + 1;
    }
    return new RectangularRows(links.size(), start, columns, values).knownSymmetric();
  }

  public RectangularRows knownSymmetric() {
    transposed = this;
    return this;
  }

  public int height() {
    return start.length - 1;
  }

  public int width() {
    return width;
  }

  public int entries() {
    return start[height()];
  }

  /** The entries as the kernels take them. */
  public SparseRows rows() {
    return new SparseRows(start, columns, values);
  }

  public RectangularRows transposed() {
    RectangularRows known = transposed;
    if (known == null) {
      SparseRows turned = rows().transposed(width);
      known = new RectangularRows(height(), turned.start(), turned.columns(), turned.values());
      known.transposed = this;
      transposed = known;
    }
    return known;
  }

  private int[] columnCounts() {
    int[] counts = columnCounts;
    if (counts == null) {
      counts = new int[width];
      for (int p = 0; p < entries(); p++) {
        counts[columns[p]]++;
      }
      columnCounts = counts;
    }
    return counts;
  }

  public double[] times(double[] x) {
    double[] out = new double[height()];
    rows().multiply(x, out);
    return out;
  }

  /** The number of multiplications in the product of this matrix with {@code other}. */
  public double workTimes(RectangularRows other) {
    int[] counts = columnCounts();
    long work = 0;
    for (int k = 0; k < width; k++) {
      work += (long) counts[k] * (other.start[k + 1] - other.start[k]);
    }
    return (double) work;
  }

  public RectangularRows times(RectangularRows other) {
    return times(other, null);
  }

  /**
   * This matrix times {@code middle} times any {@link #indicators}, with no intermediate product
   * formed.
   */
  public RectangularRows times(RectangularRows middle, @Nullable RectangularRows indicators) {
    return (indicators == null ? middle : indicators).width == 0
        ? empty(height())
        : new Product(this, middle, indicators).form();
  }

  /** Gustavson's product, a row at a time. */
  private static final class Product {
    private final RectangularRows left;
    private final RectangularRows middle;
    private final @Nullable RectangularRows indicators;
    private final int[] start;

    /**
     * For each column, one more than the index of its latest entry. Earlier rows' indices lie
     * before the current row's start.
     */
    private final int[] place;

    private int[] columns;
    private double[] values;
    private int count;

    Product(RectangularRows left, RectangularRows middle, @Nullable RectangularRows indicators) {
      this.left = left;
      this.middle = middle;
      this.indicators = indicators;
      start = new int[left.start.length];
      place = new int[indicators == null ? middle.width : indicators.width];
      columns = new int[Math.min(left.height(), middle.entries()) + 16];
      values = new double[columns.length];
    }

    RectangularRows form() {
      for (int i = 0; i < left.height(); i++) {
        formRow(i);
        start[i + 1] = count;
      }
      return new RectangularRows(place.length, start, columns, values);
    }

    // One flat loop: most rows are so short that starting an inner loop would be the main cost.
    private void formRow(int i) {
      int p = left.start[i];
      int q = 0;
      int end = 0;
      double factor = 0;
      while (q < end || p < left.start[i + 1]) {
        if (q == end) {
          factor = left.values[p];
          q = middle.start[left.columns[p]];
          end = middle.start[left.columns[p++] + 1];
        }
        if (q < end) {
          int k = middle.columns[q];
          double value = factor * middle.values[q++];
          add(
              i,
              indicators == null ? k : indicators.columns[k],
              indicators == null ? value : value * indicators.values[k]);
        }
      }
    }

    private void add(int row, int column, double value) {
      if (place[column] <= start[row]) {
        if (count == columns.length) {
          grow(row);
        }
        columns[count] = column;
        place[column] = ++count;
      }
      values[place[column] - 1] += value;
    }

    // Grows the arrays to the size that the rows so far suggest for the whole product.
    private void grow(int row) {
      double expected =
          Math.max(1.25 * count, Math.min(16.0 * count, 1.02 * count * left.height() / (row + 1)));
      Heap.require(12 * expected, "Crossing the effects with the weights");
      columns = Arrays.copyOf(columns, Math.toIntExact((long) expected));
      values = Arrays.copyOf(values, columns.length);
    }
  }

  /**
   * The diagonal of AB', where A is this matrix and B the other. No row of B may repeat a column.
   */
  public double[] rowProducts(RectangularRows other) {
    double[] result = new double[height()];
    double[] row = new double[width];
    for (int i = 0; i < result.length; i++) {
      other.scatter(i, row, 1);
      result[i] = dot(i, row);
      other.scatter(i, row, 0);
    }
    return result;
  }

  /** The diagonal of ACB', where A is this matrix, C the middle one and B the other. */
  public double[] rowProducts(RectangularRows middle, RectangularRows other) {
    double[] result = new double[height()];
    double[] row = new double[middle.width];
    RectangularRows users = transposed();
    for (int k = 0; k < width; k++) {
      middle.scatter(k, row, 1);
      for (int p = users.start[k]; p < users.start[k + 1]; p++) {
        result[users.columns[p]] += users.values[p] * other.dot(users.columns[p], row);
      }
      middle.scatter(k, row, 0);
    }
    return result;
  }

  private void scatter(int i, double[] row, double factor) {
    for (int p = start[i]; p < start[i + 1]; p++) {
      row[columns[p]] = factor * values[p];
    }
  }

  private double dot(int i, double[] x) {
    double sum = 0;
    for (int p = start[i]; p < start[i + 1]; p++) {
      sum += values[p] * x[columns[p]];
    }
    return sum;
  }

  public double[] diagonal() {
    double[] diagonal = new double[height()];
    for (int i = 0; i < diagonal.length; i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        diagonal[i] += columns[p] == i ? values[p] : 0;
      }
    }
    return diagonal;
  }

  /** tr(A'B), where A is this matrix and B another of the same shape. */
  public double overlap(RectangularRows other) {
    return equals(other) ? Vectors.squaredNorm(values) : Vectors.sum(rowProducts(other));
  }

  /**
   * This matrix plus a multiple of another of the same shape. No row of this one may repeat a
   * column.
   */
  public RectangularRows plus(double factor, RectangularRows other) {
    int[] starts = new int[start.length];
    int[] places = new int[width];
    int[] allColumns = new int[entries() + other.entries()];
    double[] sums = new double[allColumns.length];
    int count = 0;
    for (int i = 0; i < height(); i++) {
      for (int p = start[i]; p < start[i + 1]; p++) {
        allColumns[count] = columns[p];
        sums[count] = values[p];
        places[columns[p]] = ++count;
      }
      for (int p = other.start[i]; p < other.start[i + 1]; p++) {
        int column = other.columns[p];
        if (places[column] <= starts[i]) {
          allColumns[count] = column;
          places[column] = ++count;
        }
        sums[places[column] - 1] += factor * other.values[p];
      }
      starts[i + 1] = count;
    }
    return new RectangularRows(width, starts, allColumns, sums);
  }
}
