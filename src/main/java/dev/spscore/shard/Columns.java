package dev.spscore.shard;

import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One shard's part of a tall matrix. The columns that every shard has come first. Any others belong
 * to a level or a group that spans shards, and are zero in all but its own.
 *
 * @param index each one's number in the whole matrix
 */
record Columns(int[] index, double[][] values) {
  Columns map(UnaryOperator<double[]> change) {
    return new Columns(index, Vectors.map(values, change));
  }

  /** Adds its part of A'B over the first rows, where that is symmetric. */
  void addCross(Columns other, int length, int common, String name, Totals totals) {
    for (int i = 0; i < index.length; i++) {
      double[] column = values[i];
      totals.addAt(
          name,
          index[i],
          IntStream.range(0, Math.min(common, i + 1))
              .mapToDouble(j -> Vectors.dot(column, other.values[j], length))
              .toArray());
      for (int j = common; j <= i; j++) {
        totals.addAt(
            name + " apart",
            ((long) index[i] << 32) | index[j],
            Vectors.dot(column, other.values[j], length));
      }
    }
  }

  /** The whole of what {@link #addCross} added. */
  static SparseRows cross(Totals totals, String name, int size) {
    SmallMatrix matrix = new SmallMatrix(size);
    totals
        .indexed(name)
        .forEach(
            (i, row) ->
                IntStream.range(0, row.length)
                    .forEach(j -> matrix.addSymmetric(i.intValue(), j, row[j])));
    totals
        .indexed(name + " apart")
        .forEach(
            (pair, entry) -> matrix.addSymmetric((int) (pair >>> 32), pair.intValue(), entry[0]));
    return matrix.build();
  }

  /** The diagonal of AKA', for a symmetric K over the whole matrix's columns. */
  double[] diagonalOf(SparseRows middle, int length) {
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
