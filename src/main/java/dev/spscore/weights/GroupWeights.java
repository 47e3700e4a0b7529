package dev.spscore.weights;

import dev.spscore.kernel.BlockProduct;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernels;
import dev.spscore.kernel.SquareForm;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * Everyone in a group neighbours everyone else in it, so a group's block is w(11' − I), for the
 * link weight w and the group size g. Its eigenvalues are w(g − 1) for the group's mean and −w for
 * the deviations from it. Every operation goes through group sums, in any unit order; the links are
 * never listed.
 */
public final class GroupWeights implements Weights, Spectrum {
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
    int[] membership = Indices.renumbered(codes);
    int[] sizes = Indices.counts(membership);
    return new GroupWeights(membership, sizes, Vectors.of(sizes, g -> g > 1 ? 1 : 0));
  }

  /** The weights among the given rows, which must hold whole groups, one after another. */
  public GroupWeights part(int[] rows) {
    int[] codes = new int[rows.length];
    int[] originals = new int[rows.length];
    int count = 0;
    for (int at = 0; at < rows.length; count++) {
      originals[count] = membership[rows[at]];
      Arrays.fill(codes, at, at + sizes[originals[count]], count);
      at += sizes[originals[count]];
    }
    int[] kept = Arrays.copyOf(originals, count);
    return new GroupWeights(codes, Indices.lookUp(sizes, kept), Vectors.pick(linkWeights, kept));
  }

  /**
   * The weights for units that are only parts of groups, whose full sizes are given. Products with
   * them need the sums over the whole groups.
   */
  public GroupWeights withinGroupsOf(int[] wholeSizes) {
    return new GroupWeights(
        membership, wholeSizes, Vectors.of(wholeSizes, size -> size > 1 ? 1 : 0));
  }

  /** These groups with the given weight on the links of each group. */
  public GroupWeights withLinkWeights(double[] weights) {
    return new GroupWeights(membership, sizes, weights);
  }

  /** Each unit's group. The array is shared: do not change it. */
  public int[] membership() {
    return membership;
  }

  /** Each group's size. The array is shared: do not change it. */
  public int[] sizes() {
    return sizes;
  }

  /** The weight of a link in each group. The array is shared: do not change it. */
  public double[] linkWeights() {
    return linkWeights;
  }

  public double[] linkWeightOfRow() {
    return Vectors.pick(linkWeights, membership);
  }

  public int groups() {
    return sizes.length;
  }

  private double meanEigenvalue(int group) {
    return linkWeights[group] * (sizes[group] - 1);
  }

  private double[] groupMeans(double[] x) {
    double[] means = groupSums(x);
    Arrays.setAll(means, group -> means[group] / sizes[group]);
    return means;
  }

  /** For each unit, the mean of x over the unit's group. */
  public double[] groupMeansOnRows(double[] x) {
    return Vectors.pick(groupMeans(x), membership);
  }

  public double[] groupSums(double[] x) {
    double[] sums = new double[groups()];
    Kernels.PLAIN.addByCode(membership, x.length, x, sums);
    return sums;
  }

  @Override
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

  @Override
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

  @Override
  public double[] diagonalOf(DoubleUnaryOperator function) {
    double[] byGroup = Vectors.of(groups(), group -> blockTrace(function, group) / sizes[group]);
    return Vectors.pick(byGroup, membership);
  }

  @Override
  public double traceOf(DoubleUnaryOperator function) {
    double[] byGroup = Vectors.of(groups(), group -> blockTrace(function, group));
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
  public NavigableMap<Integer, Long> neighbourCounts() {
    NavigableMap<Integer, Long> counts = new TreeMap<>();
    int[] groups = Indices.counts(sizes);
    Arrays.stream(Indices.where(groups.length, size -> groups[size] > 0))
        .forEach(size -> counts.put(size - 1, (long) size * groups[size]));
    return counts;
  }

  @Override
  public long links() {
    return Arrays.stream(sizes).mapToLong(size -> size * (size - 1L)).sum();
  }

  @Override
  public int islands() {
    return Indices.where(sizes.length, group -> sizes[group] == 1).length;
  }

  @Override
  public double[] raisedRowSums(int power) {
    double[] sums =
        Vectors.of(
            groups(), group -> (sizes[group] - 1) * Weights.raise(linkWeights[group], power));
    return Vectors.pick(sums, membership);
  }

  @Override
  public long productCost() {
    return 2L * size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    double[] sums = groupSums(x);
    for (int i = 0; i < x.length; i++) {
      int group = membership[i];
      out[i] = linkWeights[group] * (sums[group] - x[i]);
    }
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    multiply(x, out);
  }

  @Override
  public boolean isSymmetric() {
    return true;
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
    return 2 * Vectors.dot(other.weightWithin(membership), linkWeightOfRow());
  }

  @Override
  public double overlap(SparseRows other) {
    return symmetricTrace(new SparseWeights(other)) / 2;
  }

  @Override
  public double[] weightWithin(int[] partOfUnit) {
    int[] cell = Indices.pairs(membership, partOfUnit);
    int[] cellSizes = Indices.counts(cell);
    return Vectors.of(size(), i -> (cellSizes[cell[i]] - 1) * linkWeights[membership[i]]);
  }

  @Override
  public Fold fold() {
    return new Fold.Grouped(membership, Vectors.times(2, linkWeights));
  }

  // WW' is again constant within groups, apart from its diagonal.
  @Override
  public SquareForm squareForm() {
    double[] factors =
        Vectors.of(groups(), g -> 2 * linkWeights[g] * linkWeights[g] * (sizes[g] - 2));
    return new SquareForm.Folded(new Fold.Grouped(membership, factors), gram().diagonal());
  }

  @Override
  public long unlistedLinks() {
    return links();
  }

  @Override
  public Optional<Spectrum> spectrum() {
    return Optional.of(this);
  }

  @Override
  public Optional<int[]> groupOfUnit() {
    return Optional.of(membership);
  }

  // Groups of equal size share their eigenvalues.
  @Override
  public Eigenvalues eigenvalues() {
    Map<Double, Double> counts = new TreeMap<>();
    for (int group = 0; group < groups(); group++) {
      counts.merge(meanEigenvalue(group), 1.0, Double::sum);
      counts.merge(-linkWeights[group], sizes[group] - 1.0, Double::sum);
    }
    return Eigenvalues.counted(counts);
  }

  @Override
  public SpectralRadius spectralRadius() {
    return new SpectralRadius(eigenvalues().radius(), true);
  }

  @Override
  public LinkStructure structure() {
    return new LinkStructure(groups(), true, true);
  }

  @Override
  public Operator gram() {
    return new Square(this);
  }

  @Override
  public GroupWeights mapped(DoubleUnaryOperator change) {
    return new GroupWeights(
        membership, sizes, Vectors.each(linkWeights, w -> w == 0 ? 0 : change.applyAsDouble(w)));
  }

  @Override
  public GroupWeights rowScaled() {
    return new GroupWeights(membership, sizes, Vectors.of(sizes, g -> g > 1 ? 1.0 / (g - 1) : 0));
  }

  private static final class Square extends Gram<GroupWeights> {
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

  @Override
  public BlockProduct.Grouped blockProduct() {
    return new BlockProduct.Grouped(
        membership, groups(), Vectors.pick(Vectors.times(-1, linkWeights), membership));
  }

  @Override
  public SymmetricParts symmetricParts(double[] diagonal) {
    double[] twice = Vectors.times(2, linkWeights);
    return new SymmetricParts(
        RectangularRows.indicators(
                Indices.upTo(size()),
                size(),
                Vectors.plus(diagonal, -1, Vectors.pick(twice, membership)))
            .knownSymmetric(),
        RectangularRows.indicators(
            membership, groups(), Vectors.pick(Vectors.each(twice, Math::sqrt), membership)));
  }

  @Override
  public GroupWeights stacked(int[] unitOfRow, int[] periodStart) {
    int[] groupOfRow = Indices.lookUp(membership, unitOfRow);
    GroupWeights cut = of(Indices.pairs(Indices.expanded(periodStart), groupOfRow));
    for (int row = 0; row < unitOfRow.length; row++) {
      int group = cut.membership[row];
      cut.linkWeights[group] = cut.sizes[group] > 1 ? linkWeights[groupOfRow[row]] : 0;
    }
    return cut;
  }
}
