package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;
import java.io.Serializable;

/** u'WW'u, added up while a block is swept from its first row to its last. */
public sealed interface SquareForm extends Serializable {
  /** For one thread. The form goes to the first of the four rows of sums. */
  Pass open(Kernel kernel, double[] block, double[] tile, double[] sums);

  /** Takes in rows that are now final. The ranges come in order, none longer than a tile. */
  @FunctionalInterface
  interface Pass {
    void run(int from, int to);
  }

  /** From the strict lower triangle of 2WW', and its diagonal. */
  record Folded(Fold fold, double[] diagonal) implements SquareForm {
    @Override
    public Pass open(Kernel kernel, double[] block, double[] tile, double[] sums) {
      double[] running = new double[fold.runningRows() * kernel.lanes()];
      return (from, to) -> {
        fold.apply(kernel, 0, from, to, block, running, tile, 0);
        kernel.moments(block, from, tile, 0, to - from, sums);
        kernel.scale(diagonal, from, to, block, tile);
        kernel.moments(block, from, tile, 0, to - from, sums);
      };
    }
  }

  /** As ‖W'u‖². A tile of rows waits until the sweep has passed the last unit that it names. */
  record Transposed(SparseRows transposed, int[] reach) implements SquareForm {
    public static Transposed of(SparseRows transposed) {
      int[] reach = new int[(transposed.size() + Kernel.TILE - 1) / Kernel.TILE];
      for (int i = 0; i < transposed.size(); i++) {
        if (transposed.start()[i + 1] > transposed.start()[i]) {
          reach[i / Kernel.TILE] =
              Math.max(reach[i / Kernel.TILE], transposed.columns()[transposed.start()[i + 1] - 1]);
        }
      }
      return new Transposed(transposed, reach);
    }

    @Override
    public Pass open(Kernel kernel, double[] block, double[] tile, double[] sums) {
      int[] next = new int[1];
      return (from, to) -> {
        int index = from == 0 ? 0 : next[0];
        for (; index < reach.length && reach[index] < to; index++) {
          int first = index * Kernel.TILE;
          int count = Math.min(Kernel.TILE, transposed.size() - first);
          kernel.multiply(transposed, first, first + count, block, 0, tile, 0);
          kernel.moments(tile, 0, tile, 0, count, sums);
        }
        next[0] = index;
      };
    }
  }
}
