package dev.spscore.engine;

import dev.spscore.kernel.Kernel;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.SymmetricParts;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * One block's part of W. Products are right on the block's own rows. A wide group is one that spans
 * blocks: its part w(11' − I) of W is −wI here, and the rest comes from the group's sum over all
 * blocks.
 *
 * @param weights for listed links, the links from the block's own rows, and the links from its
 *     ghosts to its own rows
 * @param wide each group's number among the groups that span blocks; empty unless this block's
 *     groups do
 * @param exports for each other block, the own rows that are ghosts there
 */
public record Neighbours(Weights weights, int[] wide, NavigableMap<Integer, int[]> exports)
    implements Serializable {
  /** The neighbours of rows that have none in another block. */
  public static Neighbours of(Weights weights) {
    return new Neighbours(weights, new int[0], new TreeMap<>());
  }

  public static Neighbours listed(SparseRows links, NavigableMap<Integer, int[]> exports) {
    return new Neighbours(new SparseWeights(links), new int[0], exports);
  }

  public int count(int row) {
    return weights.neighbourCount(row);
  }

  public boolean areWide() {
    return wide.length > 0;
  }

  /** The block's weights as groups, which they must be. */
  public GroupWeights groups() {
    return weights.groupsOfRows().orElseThrow();
  }

  /** The block's weights as listed links, which they must be. */
  public SparseRows links() {
    return weights.listed().rows();
  }

  /** Each wide group's sum over this block, in each of the kernel's lanes. */
  public double[] wideSums(Kernel kernel, double[] x) {
    double[] sums = new double[wide.length * kernel.lanes()];
    if (areWide()) {
      kernel.addByCode(groups().membership(), weights.size(), x, sums);
    }
    return sums;
  }

  /** W times each lane of x, given the wide groups' sums over all blocks. */
  public void multiply(Kernel kernel, double[] x, double[] wideSums, double[] out) {
    if (areWide()) {
      groups().blockProduct().apply(kernel, x, wideSums, out);
    } else {
      weights.blockProduct().apply(kernel, x, out);
    }
  }

  /** (W + W')x without the wide groups' sums. */
  public double[] localTimes(double[] x) {
    return areWide()
        ? Vectors.product(Vectors.times(-2, groups().linkWeightOfRow()), x)
        : weights.symmetricTimes(x);
  }

  /** The matrix of {@link #localTimes} for wide groups, with the given diagonal added. */
  public SymmetricParts wideParts(double[] diagonal) {
    return new SymmetricParts(
        weights.symmetricParts(diagonal).links(), RectangularRows.empty(diagonal.length));
  }
}
