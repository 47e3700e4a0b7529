package dev.spscore.weights;

import dev.spscore.numeric.Operator;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Everyone in a group neighbours everyone else in it, so a group's block is w(11' − I). Its
 * eigenvalues are w(g − 1) for the group's mean and −w for the deviations from it. Every operation
 * goes through group sums, in any unit order; the links are never listed.
 */
public final class GroupWeights implements Weights {
  private static final long serialVersionUID = 1;

  private final int[] membership;
  private final int[] sizes;
  private final double[] linkWeights;

  private GroupWeights(int[] membership, int[] sizes, double[] linkWeights) {
    this.membership = membership;
    this.sizes = sizes;
    this.linkWeights = linkWeights;
  }

  /** Links of weight one between units with the same non-negative code. */
  public static GroupWeights of(int[] codes) {
    int[] groupOfCode = new int[Arrays.stream(codes).max().orElse(0) + 1];
    int[] membership = new int[codes.length];
    int[] sizes = new int[groupOfCode.length];
    int groups = 0;
    for (int i = 0; i < codes.length; i++) {
      if (groupOfCode[codes[i]] == 0) {
        groupOfCode[codes[i]] = ++groups;
      }
      membership[i] = groupOfCode[codes[i]] - 1;
      sizes[membership[i]]++;
    }
    double[] linkWeights = new double[groups];
    Arrays.setAll(linkWeights, group -> sizes[group] > 1 ? 1 : 0);
    return new GroupWeights(membership, Arrays.copyOf(sizes, groups), linkWeights);
  }

  /** Each unit's group. Shared: do not change it. */
  public int[] membership() {
    return membership;
  }

  public int groups() {
    return sizes.length;
  }

  public int groupSize(int group) {
    return sizes[group];
  }

  public double linkWeight(int group) {
    return linkWeights[group];
  }

  public double meanEigenvalue(int group) {
    return linkWeights[group] * (sizes[group] - 1);
  }

  public double[] groupMeans(double[] x) {
    double[] means = groupSums(x);
    Arrays.setAll(means, group -> means[group] / sizes[group]);
    return means;
  }

  private double[] groupSums(double[] x) {
    double[] sums = new double[groups()];
    for (int i = 0; i < x.length; i++) {
      sums[membership[i]] += x[i];
    }
    return sums;
  }

  /** The same weights with every link listed, for writing them to a file. */
  public SparseWeights listed() {
    // Row g of this matrix holds group g's members.
    SparseRows members = SparseRows.of(size(), membership, Indices.upTo(size()), null, size());
    int[] start = new int[size() + 1];
    int[] columns = new int[Math.toIntExact(links())];
    double[] values = new double[columns.length];
    for (int i = 0; i < size(); i++) {
      int at = start[i];
      for (int p = members.start()[membership[i]]; p < members.start()[membership[i] + 1]; p++) {
        if (members.columns()[p] != i) {
          columns[at] = members.columns()[p];
          values[at++] = linkWeights[membership[i]];
        }
      }
      start[i + 1] = at;
    }
    return new SparseWeights(new SparseRows(start, columns, values));
  }

  /** f(W)x. */
  public double[] apply(DoubleUnaryOperator function, double[] x) {
    double[] shared = groupMeans(x);
    double[] own = new double[groups()];
    for (int group = 0; group < own.length; group++) {
      own[group] = function.applyAsDouble(-linkWeights[group]);
      shared[group] *= function.applyAsDouble(meanEigenvalue(group)) - own[group];
    }
    double[] out = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      out[i] = shared[membership[i]] + own[membership[i]] * x[i];
    }
    return out;
  }

  /** The diagonal of f(W). */
  public double[] diagonalOf(DoubleUnaryOperator function) {
    double[] byGroup = new double[groups()];
    Arrays.setAll(byGroup, group -> blockTrace(function, group) / sizes[group]);
    return Vectors.pick(byGroup, membership);
  }

  /** tr f(W). */
  public double traceOf(DoubleUnaryOperator function) {
    double[] byGroup = new double[groups()];
    Arrays.setAll(byGroup, group -> blockTrace(function, group));
    return Vectors.sum(byGroup);
  }

  private double blockTrace(DoubleUnaryOperator function, int group) {
    return function.applyAsDouble(meanEigenvalue(group))
        + (sizes[group] - 1) * function.applyAsDouble(-linkWeights[group]);
  }

  @Override
  public int size() {
    return membership.length;
  }

  @Override
  public int neighbourCount(int unit) {
    return sizes[membership[unit]] - 1;
  }

  @Override
  public long productCost() {
    return 2L * size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    double[] sums = groupSums(x);
    for (int i = 0; i < x.length; i++) {
      out[i] = linkWeights[membership[i]] * (sums[membership[i]] - x[i]);
    }
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    multiply(x, out);
  }

  @Override
  public double traceOfSquare() {
    return squaredNorm();
  }

  @Override
  public double squaredNorm() {
    return traceOf(eigenvalue -> eigenvalue * eigenvalue);
  }

  @Override
  public double symmetricTrace(Weights other) {
    double[] byUnit = new double[size()];
    if (other instanceof SparseWeights sparse) {
      SparseRows rows = sparse.rows();
      for (int i = 0; i < size(); i++) {
        for (int p = rows.start()[i]; p < rows.start()[i + 1]; p++) {
          byUnit[i] += membership[rows.columns()[p]] == membership[i] ? rows.values()[p] : 0;
        }
      }
    } else {
      GroupWeights theirs = (GroupWeights) other;
      long[] cells = new long[size()];
      Arrays.setAll(cells, i -> (long) membership[i] * theirs.groups() + theirs.membership[i]);
      Map<Long, Integer> cellSizes = new HashMap<>();
      for (long cell : cells) {
        cellSizes.merge(cell, 1, Integer::sum);
      }
      Arrays.setAll(
          byUnit,
          i ->
              (cellSizes.getOrDefault(cells[i], 1) - 1) * theirs.linkWeights[theirs.membership[i]]);
    }
    return 2 * Vectors.dot(byUnit, Vectors.pick(linkWeights, membership));
  }

  @Override
  public Operator gram() {
    return new Square(this);
  }

  @Override
  public GroupWeights mapped(DoubleUnaryOperator change) {
    return new GroupWeights(
        membership,
        sizes,
        Arrays.stream(linkWeights).map(w -> w == 0 ? 0 : change.applyAsDouble(w)).toArray());
  }

  @Override
  public GroupWeights rowScaled() {
    return new GroupWeights(
        membership,
        sizes,
        Arrays.stream(sizes).mapToDouble(g -> g > 1 ? 1.0 / (g - 1) : 0).toArray());
  }

  private static final class Square extends Gram<GroupWeights> {
    private static final long serialVersionUID = 1;

    Square(GroupWeights weights) {
      super(weights);
    }

    @Override
    public double[] diagonal() {
      return weights.diagonalOf(w -> w * w);
    }

    @Override
    public double squaredNorm() {
      return weights.traceOf(w -> w * w * w * w);
    }
  }
}
