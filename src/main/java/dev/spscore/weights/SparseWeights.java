package dev.spscore.weights;

import dev.spscore.kernel.BlockProduct;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.SquareForm;
import dev.spscore.numeric.GraphWalk;
import dev.spscore.numeric.Locality;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Weights that list their links. */
public final class SparseWeights implements Weights {
  private final SparseRows rows;
  // W', which is not serialized but made again where it is needed, to halve the broadcast.
  private transient volatile @Nullable SparseRows transposed;

  private transient @Nullable Locality local;
  private transient @Nullable Locality localTransposed;

  /** Takes a matrix of positive entries off the diagonal, none repeated. */
  public SparseWeights(SparseRows rows) {
    this.rows = rows;
  }

  public SparseRows rows() {
    return rows;
  }

  public SparseRows transposed() {
    SparseRows known = transposed;
    if (known == null) {
      known = rows.transposed();
      // Most links go both ways, and then the two matrices can share their pattern.
      known = rows.hasPatternOf(known) ? rows.withValues(known.values()) : known;
      transposed = known;
    }
    return known;
  }

  /** W or W', in an order that suits many products. */
  public synchronized Locality local(boolean transpose) {
    if (local == null) {
      local = Locality.of(rows, this::undirected);
    }
    if (!transpose) {
      return local;
    }
    if (localTransposed == null) {
      localTransposed =
          new Locality(
              local.order(), local.order().length == 0 ? transposed() : local.rows().transposed());
    }
    return localTransposed;
  }

  /** W + W', whose pattern is the undirected graph of the links. */
  public SparseRows undirected() {
    return rows.hasPatternOf(transposed())
        ? rows.withValues(Vectors.plus(rows.values(), 1, transposed().values()))
        : rows.plus(transposed());
  }

  /**
   * The weights among the units that can both reach a cycle and be reached from one. The other
   * units add only zero eigenvalues, which rounding would blur into large ones.
   */
  SparseWeights cyclicCore() {
    BitSet peeled = new BitSet();
    peelDeadEnds(rows, transposed(), peeled);
    peelDeadEnds(transposed(), rows, peeled);
    int[] kept = Indices.where(size(), unit -> !peeled.get(unit));
    return peeled.isEmpty()
        ? this
        : new SparseWeights(rows.renumbered(Indices.inverse(kept, size()), kept.length));
  }

  /**
   * Whether some unit has no path to an island. Rows that sum to one then give the eigenvalue one.
   */
  public boolean hasClosedPart() {
    if (islands() == 0) {
      return true;
    }
    GraphWalk walk = new GraphWalk(transposed());
    BitSet drained = new BitSet();
    for (int unit = 0; unit < size(); unit++) {
      if (neighbourCount(unit) == 0) {
        IntStream.range(0, walk.from(unit, node -> !drained.get(node), Integer.MAX_VALUE))
            .forEach(at -> drained.set(walk.visited(at)));
      }
    }
    return drained.cardinality() < size();
  }

  private static void peelDeadEnds(SparseRows forward, SparseRows backward, BitSet peeled) {
    int[] open =
        Indices.of(forward.size(), unit -> forward.start()[unit + 1] - forward.start()[unit]);
    Deque<Integer> dead =
        IntStream.range(0, open.length)
            .filter(unit -> open[unit] == 0)
            .boxed()
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!dead.isEmpty()) {
      int unit = dead.pop();
      peeled.set(unit);
      for (int p = backward.start()[unit]; p < backward.start()[unit + 1]; p++) {
        if (--open[backward.columns()[p]] == 0) {
          dead.push(backward.columns()[p]);
        }
      }
    }
  }

  @Override
  public int size() {
    return rows.size();
  }

  @Override
  public int neighbourCount(int unit) {
    return rows.start()[unit + 1] - rows.start()[unit];
  }

  @Override
  public long productCost() {
    return (long) rows.entries() + size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    rows.multiply(x, out);
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    transposed().multiply(x, out);
  }

  // Raises each weight as it is used, to avoid a copy of the weights.
  @Override
  public double[] raisedTimes(int power, double[] x) {
    if (power == 1) {
      return times(x);
    }
    double[] out = new double[size()];
    int[] start = rows.start();
    int[] columns = rows.columns();
    double[] values = rows.values();
    for (int i = 0; i < out.length; i++) {
      double sum = 0;
      for (int p = start[i]; p < start[i + 1]; p++) {
        sum += Weights.raise(values[p], power) * x[columns[p]];
      }
      out[i] = sum;
    }
    return out;
  }

  @Override
  public double[] raisedRowSums(int power) {
    double[] sums = new double[size()];
    double[] values = rows.values();
    for (int i = 0, p = 0; i < sums.length; i++) {
      double sum = 0;
      for (int end = rows.start()[i + 1]; p < end; p++) {
        sum += Weights.raise(values[p], power);
      }
      sums[i] = sum;
    }
    return sums;
  }

  @Override
  public double mutualForm(double[] x) {
    SparseRows back = transposed();
    double[] row = new double[x.length];
    double[] sums = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      for (int p = back.start()[i]; p < back.start()[i + 1]; p++) {
        row[back.columns()[p]] = back.values()[p];
      }
      for (int p = rows.start()[i]; p < rows.start()[i + 1]; p++) {
        sums[i] += rows.values()[p] * row[rows.columns()[p]] * x[rows.columns()[p]];
      }
      for (int p = back.start()[i]; p < back.start()[i + 1]; p++) {
        row[back.columns()[p]] = 0;
      }
    }
    return Vectors.dot(x, sums);
  }

  @Override
  public double traceOfSquare() {
    return rows.overlap(transposed());
  }

  @Override
  public double squaredNorm() {
    return Vectors.squaredNorm(rows.values());
  }

  @Override
  public double symmetricTrace(Weights other) {
    return other.overlap(rows) + other.overlap(transposed());
  }

  @Override
  public double overlap(SparseRows other) {
    return other.overlap(rows);
  }

  @Override
  public double[] weightWithin(int[] partOfUnit) {
    double[] within = new double[size()];
    for (int i = 0; i < size(); i++) {
      for (int p = rows.start()[i]; p < rows.start()[i + 1]; p++) {
        within[i] += partOfUnit[rows.columns()[p]] == partOfUnit[i] ? rows.values()[p] : 0;
      }
    }
    return within;
  }

  @Override
  public Fold fold() {
    return Fold.Sparse.of(rows.folded(transposed()));
  }

  @Override
  public SquareForm squareForm() {
    return SquareForm.Transposed.of(transposed());
  }

  @Override
  public SparseWeights listed() {
    return this;
  }

  @Override
  public Optional<Spectrum> spectrum() {
    return Optional.empty();
  }

  @Override
  public Optional<int[]> groupOfUnit() {
    return Optional.empty();
  }

  @Override
  public SpectralRadius spectralRadius() {
    return SpectralRadius.of(this);
  }

  @Override
  public LinkStructure structure() {
    return LinkStructure.of(this);
  }

  @Override
  public Operator gram() {
    return new SparseGram(this);
  }

  @Override
  public SparseWeights mapped(DoubleUnaryOperator change) {
    return new SparseWeights(rows.withValues(Vectors.each(rows.values(), change)));
  }

  @Override
  public SparseWeights rowScaled() {
    int[] start = rows.start();
    double[] values = rows.values();
    double[] scaled = new double[values.length];
    for (int i = 0; i < size(); i++) {
      double sum = 0;
      for (int p = start[i]; p < start[i + 1]; p++) {
        sum += values[p];
      }
      for (int p = start[i]; p < start[i + 1]; p++) {
        scaled[p] = values[p] / sum;
      }
    }
    return new SparseWeights(rows.withValues(scaled));
  }

  @Override
  public BlockProduct blockProduct() {
    return new BlockProduct.Listed(rows);
  }

  @Override
  public SymmetricParts symmetricParts(double[] diagonal) {
    return new SymmetricParts(
        RectangularRows.symmetric(undirected(), diagonal), RectangularRows.empty(size()));
  }

  // Units keep their order within a period, so each row's columns stay sorted.
  @Override
  public SparseWeights stacked(int[] unitOfRow, int[] periodStart) {
    int[] start = new int[unitOfRow.length + 1];
    int[] columns =
        new int[Math.toIntExact(Arrays.stream(unitOfRow).mapToLong(this::neighbourCount).sum())];
    double[] values = new double[columns.length];
    int[] latestRow = new int[size()];
    Arrays.fill(latestRow, -1);
    int count = 0;
    for (int t = 0; t + 1 < periodStart.length; t++) {
      for (int row = periodStart[t]; row < periodStart[t + 1]; row++) {
        latestRow[unitOfRow[row]] = row;
      }
      for (int row = periodStart[t]; row < periodStart[t + 1]; row++) {
        for (int p = rows.start()[unitOfRow[row]]; p < rows.start()[unitOfRow[row] + 1]; p++) {
          if (latestRow[rows.columns()[p]] >= periodStart[t]) {
            columns[count] = latestRow[rows.columns()[p]];
            values[count++] = rows.values()[p];
          }
        }
        start[row + 1] = count;
      }
    }
    return new SparseWeights(
        new SparseRows(start, Arrays.copyOf(columns, count), Arrays.copyOf(values, count)));
  }
}
