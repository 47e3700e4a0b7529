package dev.spscore.shard;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.NavigableMap;

/**
 * One shard's part of W. A wide group is one that spans shards: its block w(11' − I) is −wI here,
 * and the rest comes from its merged sum. Products are right on a shard's own rows.
 */
sealed interface Neighbours extends Serializable {
  int count(int row);

  /** For each of its groups the number among the wide ones. Empty unless they are wide. */
  int[] wide();

  /** Each of those groups' sum over this shard. */
  double[] wideSums(Kernel kernel, double[] block);

  /** W times a block, given those groups' sums over all shards. */
  void multiply(Kernel kernel, double[] block, double[] wideSums, double[] out);

  Neighbours transposed();

  Neighbours raised(int power);

  /** The diagonal of what W + W' is without the wide groups' sums. */
  double localDiagonal(int row);

  /** The same matrix's row sums within a level, for the rows that have one. */
  double[] localWithin(int[] levelOfRow);

  /** The same matrix times x. */
  double[] localTimes(double[] x);

  /** By groups, with each one's size over all shards and the weight of its links. */
  record Grouped(int[] groupOfRow, int[] sizes, double[] weights, int[] wide)
      implements Neighbours {
    static Grouped of(int[] groupOfRow, int[] sizes, int[] wide, boolean rowScaled) {
      return new Grouped(
          groupOfRow,
          sizes,
          Arrays.stream(sizes)
              .mapToDouble(size -> size < 2 ? 0 : rowScaled ? 1.0 / (size - 1) : 1)
              .toArray(),
          wide);
    }

    @Override
    public int count(int row) {
      return sizes[groupOfRow[row]] - 1;
    }

    @Override
    public double[] wideSums(Kernel kernel, double[] block) {
      return wide.length == 0 ? new double[0] : sums(kernel, block);
    }

    private double[] sums(Kernel kernel, double[] block) {
      double[] sums = new double[sizes.length * kernel.lanes()];
      kernel.addByCode(groupOfRow, groupOfRow.length, block, sums);
      return sums;
    }

    @Override
    public void multiply(Kernel kernel, double[] block, double[] wideSums, double[] out) {
      double[] sums = wide.length == 0 ? sums(kernel, block) : wideSums;
      double[] negated = Vectors.pick(Vectors.times(-1, weights), groupOfRow);
      int lanes = kernel.lanes();
      for (int from = 0; from < groupOfRow.length; from += Kernel.TILE) {
        int to = Math.min(groupOfRow.length, from + Kernel.TILE);
        System.arraycopy(block, from * lanes, out, from * lanes, (to - from) * lanes);
        kernel.subtractByCode(groupOfRow, from, to, sums, out, from);
        kernel.scaleInPlace(negated, from, to, out);
      }
    }

    @Override
    public Neighbours transposed() {
      return this;
    }

    @Override
    public Neighbours raised(int power) {
      return new Grouped(groupOfRow, sizes, powers(weights, power), wide);
    }

    @Override
    public double localDiagonal(int row) {
      return wide.length == 0 ? 0 : -2 * weights[groupOfRow[row]];
    }

    /** The rows that share each row's group and level. */
    int[] cellSizes(int[] levelOfRow) {
      int[] cells = Indices.pairs(groupOfRow, levelOfRow);
      return Indices.lookUp(Indices.counts(cells), cells);
    }

    @Override
    public double[] localWithin(int[] levelOfRow) {
      int[] cells = wide.length == 0 ? cellSizes(levelOfRow) : new int[levelOfRow.length];
      double[] within = new double[cells.length];
      Arrays.setAll(within, row -> 2 * weights[groupOfRow[row]] * (cells[row] - 1));
      return within;
    }

    @Override
    public double[] localTimes(double[] x) {
      double[] out = new double[x.length];
      multiply(Kernels.PLAIN, x, new double[wide.length], out);
      return Vectors.times(2, out);
    }
  }

  /**
   * By links from its own rows, and from its ghosts to them.
   *
   * @param exports for each other shard, the own rows that are ghosts there
   */
  record Listed(SparseRows links, NavigableMap<Integer, int[]> exports) implements Neighbours {
    @Override
    public int count(int row) {
      return links.start()[row + 1] - links.start()[row];
    }

    @Override
    public int[] wide() {
      return new int[0];
    }

    @Override
    public double[] wideSums(Kernel kernel, double[] block) {
      return new double[0];
    }

    @Override
    public void multiply(Kernel kernel, double[] block, double[] wideSums, double[] out) {
      kernel.multiply(links, block, out);
    }

    @Override
    public Neighbours transposed() {
      return new Listed(links.transposed(), exports);
    }

    @Override
    public Neighbours raised(int power) {
      return new Listed(links.withValues(powers(links.values(), power)), exports);
    }

    @Override
    public double localDiagonal(int row) {
      return 0;
    }

    @Override
    public double[] localWithin(int[] levelOfRow) {
      double[] within = new double[levelOfRow.length];
      for (int i = 0; i < within.length; i++) {
        for (int p = links.start()[i]; p < links.start()[i + 1]; p++) {
          int j = links.columns()[p];
          if (j < within.length && levelOfRow[j] == levelOfRow[i]) {
            within[i] += links.values()[p];
            within[j] += links.values()[p];
          }
        }
      }
      return within;
    }

    @Override
    public double[] localTimes(double[] x) {
      double[] out = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        for (int p = links.start()[i]; p < links.start()[i + 1]; p++) {
          out[i] += links.values()[p] * x[links.columns()[p]];
          out[links.columns()[p]] += links.values()[p] * x[i];
        }
      }
      return out;
    }

    /** With each row divided by its entry there. */
    Listed dividedBy(double[] rowSums) {
      int[] rows = links.rowIndices();
      double[] values = new double[rows.length];
      Arrays.setAll(values, p -> links.values()[p] / rowSums[rows[p]]);
      return new Listed(links.withValues(values), exports);
    }
  }

  private static double[] powers(double[] weights, int power) {
    double[] result = power == 0 ? Vectors.filled(weights.length, 1) : weights;
    for (int factor = 1; factor < power; factor++) {
      result = Vectors.product(result, weights);
    }
    return result;
  }
}
