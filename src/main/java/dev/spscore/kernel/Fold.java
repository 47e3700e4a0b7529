package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * fold(W), the strict lower triangle of W + W', applied to a block from its first row to its last.
 */
public sealed interface Fold extends Serializable {

  /** The rows of scratch space that carry sums from one call of {@link #apply} to the next. */
  int runningRows();

  /**
   * Writes the product's rows for units {@code from} to {@code to} of the period that starts at row
   * {@code base}. A period's ranges must come in order, starting from zero.
   */
  void apply(
      Kernel kernel,
      int base,
      int from,
      int to,
      double[] block,
      double[] running,
      double[] out,
      int at);

  /** The triangle, listed. */
  record Sparse(SparseRows triangle) implements Fold {
    @Override
    public int runningRows() {
      return 0;
    }

    @Override
    public void apply(
        Kernel kernel,
        int base,
        int from,
        int to,
        double[] block,
        double[] running,
        double[] out,
        int at) {
      kernel.multiply(triangle, from, to, block, base, out, at);
    }
  }

  /** The triangle as a running sum for each group. */
  record Grouped(int[] membership, double[] factors) implements Fold {
    @Override
    public int runningRows() {
      return factors.length;
    }

    @Override
    public void apply(
        Kernel kernel,
        int base,
        int from,
        int to,
        double[] block,
        double[] running,
        double[] out,
        int at) {
      if (from == 0) {
        Arrays.fill(running, 0);
      }
      kernel.foldGroups(membership, factors, from, to, block, base, running, out, at);
    }
  }
}
