package dev.spscore.kernel;

import dev.spscore.numeric.SparseRows;
import java.io.Serializable;

/** W times every lane of a block. */
public sealed interface BlockProduct extends Serializable {
  /** Writes W times the block to {@code out}, overwriting it. */
  void apply(Kernel kernel, double[] block, double[] out);

  /** One period's links, applied to each period of the block. */
  record Listed(SparseRows rows) implements BlockProduct {
    @Override
    public void apply(Kernel kernel, double[] block, double[] out) {
      for (int base = 0; base < block.length / kernel.lanes(); base += rows.size()) {
        kernel.multiply(rows, 0, rows.size(), Ring.whole(block, base), out, base);
      }
    }
  }

  /** The product for groups, from each row's group and minus the weight of its links. */
  record Grouped(int[] membership, int groups, double[] negatedWeights) implements BlockProduct {
    @Override
    public void apply(Kernel kernel, double[] block, double[] out) {
      double[] sums = new double[groups * kernel.lanes()];
      kernel.addByCode(membership, membership.length, block, sums);
      apply(kernel, block, sums, out);
    }

    /** Writes W times the block to {@code out}, given the block's sums by group. */
    public void apply(Kernel kernel, double[] block, double[] sums, double[] out) {
      System.arraycopy(block, 0, out, 0, block.length);
      kernel.subtractByCode(membership, membership.length, sums, out);
      kernel.scaleInPlace(negatedWeights, 0, membership.length, out);
    }
  }
}
