package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * fold(W), the strict lower triangle of W + W', applied to a period from its first row to its last.
 */
public sealed interface Fold extends Serializable {
  /** The rows of scratch space that carry sums from one call to the next. */
  int runningRows();

  /** How many rows before a row the product may need to read. */
  int reach();

  /**
   * Writes a tile of the product to {@code out}. The tiles must come in order, starting from zero.
   */
  void apply(Kernel kernel, int from, int to, Ring x, double[] running, double[] out);

  /**
   * Adds a tile's part of x'Wx and of x'x to the first two of four rows of sums. It may overwrite
   * {@code tile}.
   */
  default void addForm(
      Kernel kernel, int from, int to, Ring x, double[] running, double[] tile, double[] sums) {
    apply(kernel, from, to, x, running, tile);
    kernel.moments(tile, 0, x.block(), x.at(from), to - from, sums);
  }

  /** The triangle with its entries listed. */
  record Sparse(SparseRows triangle, int reach) implements Fold {
    public static Sparse of(SparseRows triangle) {
      int[] start = triangle.start();
      return new Sparse(
          triangle,
          IntStream.range(0, triangle.size())
              .map(i -> start[i + 1] > start[i] ? i - triangle.columns()[start[i]] : 0)
              .max()
              .orElse(0));
    }

    @Override
    public int runningRows() {
      return 0;
    }

    @Override
    public void apply(Kernel kernel, int from, int to, Ring x, double[] running, double[] out) {
      kernel.multiply(triangle, from, to, x, out, 0);
    }

    @Override
    public void addForm(
        Kernel kernel, int from, int to, Ring x, double[] running, double[] tile, double[] sums) {
      kernel.addForm(triangle, from, to, x, sums);
    }
  }

  /** The triangle as a running sum for each group. */
  record Grouped(int[] membership, double[] factors) implements Fold {
    @Override
    public int runningRows() {
      return factors.length;
    }

    @Override
    public int reach() {
      return 0;
    }

    @Override
    public void apply(Kernel kernel, int from, int to, Ring x, double[] running, double[] out) {
      if (from == 0) {
        Arrays.fill(running, 0);
      }
      kernel.foldGroups(membership, factors, from, to, x.block(), x.at(from), running, out);
    }
  }
}
