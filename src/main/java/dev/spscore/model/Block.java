package dev.spscore.model;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.Optional;

/** Rows that are in memory together: one shard's, or all that there are. */
public interface Block {
  /** Its number among the blocks. */
  int number();

  /** The rows that it answers for. They come first; any others are copies of their neighbours. */
  int own();

  int rows();

  /** Numbered from zero within the block. */
  int[] unitOfRow();

  /**
   * The groups of its rows.
   *
   * @param linkWeights of each group's links
   * @param wide each group's number among those that span blocks; empty unless they do
   */
  record Groups(int[] groupOfRow, double[] linkWeights, int[] wide) {}

  /** Empty if it holds W₂ as links. */
  Optional<Groups> groups();

  /** Over its own rows. */
  default double dot(Field a, Field b) {
    return Vectors.dot(a.on(this), b.on(this), own());
  }

  /**
   * Adds the lower triangle of the columns' cross-products over its own rows, a row at each index.
   */
  default void addGram(double[][] columns, String name, Totals totals) {
    for (int i = 0; i < columns.length; i++) {
      double[] column = columns[i];
      totals.addAt(
          name,
          i,
          Arrays.stream(columns, 0, i + 1)
              .mapToDouble(other -> Vectors.dot(column, other, own()))
              .toArray());
    }
  }

  /** The sum of the squares of its own units' totals. */
  default double unitSquares(double[] values) {
    int[] unitOfRow = unitOfRow();
    double[] totals = new double[Indices.range(unitOfRow)];
    Kernels.PLAIN.addByCode(unitOfRow, own(), values, totals);
    return Vectors.squaredNorm(totals);
  }
}
