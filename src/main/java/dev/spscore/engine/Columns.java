package dev.spscore.engine;

import dev.spscore.numeric.SmallMatrix;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One block's part of a tall matrix A. The columns that every block has come first. Any others
 * belong to a level or a group that spans blocks, and are zero in the blocks that hold no part of
 * it.
 *
 * @param index each column's number in the whole matrix
 */
public record Columns(int[] index, double[][] values) {
  public Columns map(UnaryOperator<double[]> change) {
    return new Columns(index, Vectors.map(values, change));
  }

  /**
   * This block's part of the lower triangle of A'B, which must be symmetric, over the first {@code
   * length} rows. {@code other} makes B's columns one at a time.
   *
   * @param common how many columns every block has
   */
  public ByIndex cross(IntFunction<double[]> other, int length, int common) {
    ByIndex lower = new ByIndex();
    for (int i = 0; i < index.length; i++) {
      double[] column = other.apply(i);
      lower.add(
          index[i],
          Vectors.of(Math.min(common, i + 1), j -> Vectors.dot(column, values[j], length)));
      for (int j = common; j <= i; j++) {
        lower.add(
            ~((long) index[i] << Integer.SIZE | index[j]), Vectors.dot(column, values[j], length));
      }
    }
    return lower;
  }

  /** The whole matrix A'B, from the sum of all blocks' {@link #cross}. */
  public static SparseRows matrix(ByIndex lower, int size) {
    SmallMatrix matrix = new SmallMatrix(size);
    for (Map.Entry<Long, double[]> entry : lower.sums().entrySet()) {
      long key = entry.getKey();
      double[] row = entry.getValue();
      if (key < 0) {
        matrix.addSymmetric((int) (~key >>> Integer.SIZE), (int) ~key, row[0]);
      } else {
        IntStream.range(0, row.length).forEach(j -> matrix.addSymmetric((int) key, j, row[j]));
      }
    }
    return matrix.build();
  }

  /**
   * The diagonal of AKA', where K is {@code middle}, a symmetric matrix over all of A's columns.
   */
  public double[] diagonalOf(SparseRows middle, int length) {
    int[] place = Indices.inverse(index, middle.size());
    double[] diagonal = new double[length];
    double[] combined = new double[length];
    for (int i = 0; i < index.length; i++) {
      Arrays.fill(combined, 0);
      for (int p = middle.start()[index[i]]; p < middle.start()[index[i] + 1]; p++) {
        int j = place[middle.columns()[p]];
        if (j >= 0 && j <= i) {
          Vectors.addScaled(combined, (j == i ? 1 : 2) * middle.values()[p], values[j]);
        }
      }
      for (int row = 0; row < length; row++) {
        diagonal[row] += combined[row] * values[i][row];
      }
    }
    return diagonal;
  }
}
