package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IntSummaryStatistics;

/** u'WW'u, added up while a block is swept from its first row to its last. */
public sealed interface SquareForm extends Serializable {
  /** Starts a pass for one thread. The form goes to the first of the four rows of sums. */
  Pass open(Kernel kernel, double[] tile, double[] sums);

  /** How many rows before the latest tile the form may need to read. */
  int reach();

  /** Takes in rows that are now final. The ranges come in order, none longer than a tile. */
  @FunctionalInterface
  interface Pass {
    void run(Ring u, int from, int to);
  }

  /** The form computed from the strict lower triangle of 2WW', and the diagonal of WW'. */
  record Folded(Fold fold, double[] diagonal) implements SquareForm {
    @Override
    public int reach() {
      return fold.reach();
    }

    @Override
    public Pass open(Kernel kernel, double[] tile, double[] sums) {
      double[] running = new double[fold.runningRows() * kernel.lanes()];
      return (u, from, to) -> {
        fold.addForm(kernel, from, to, u, running, tile, sums);
        kernel.scale(diagonal, from, to, u.block(), u.at(from), tile, 0);
        kernel.moments(u.block(), u.at(from), tile, 0, to - from, sums);
      };
    }
  }

  /**
   * The form computed as ‖W'u‖². A tile of rows of W' waits until the sweep has passed the last
   * unit that the tile names.
   *
   * @param last for each tile, the last unit that it or any earlier tile names
   */
  record Transposed(SparseRows transposed, int[] last, int reach) implements SquareForm {
    public static Transposed of(SparseRows transposed) {
      int[] last = new int[(transposed.size() + Kernel.TILE - 1) / Kernel.TILE];
      int reach = 0;
      for (int tile = 0; tile < last.length; tile++) {
        IntSummaryStatistics named =
            Arrays.stream(
                    transposed.columns(),
                    transposed.start()[tile * Kernel.TILE],
                    transposed.start()[Math.min(transposed.size(), (tile + 1) * Kernel.TILE)])
                .summaryStatistics();
        last[tile] = Math.max(tile == 0 ? 0 : last[tile - 1], named.getMax());
        reach = Math.max(reach, last[tile] - named.getMin());
      }
      return new Transposed(transposed, last, reach);
    }

    @Override
    public Pass open(Kernel kernel, double[] tile, double[] sums) {
      int[] next = new int[1];
      return (u, from, to) -> {
        int index = from == 0 ? 0 : next[0];
        for (; index < last.length && last[index] < to; index++) {
          int first = index * Kernel.TILE;
          int count = Math.min(Kernel.TILE, transposed.size() - first);
          kernel.multiply(transposed, first, first + count, u, tile, 0);
          kernel.moments(tile, 0, tile, 0, count, sums);
        }
        next[0] = index;
      };
    }
  }
}
