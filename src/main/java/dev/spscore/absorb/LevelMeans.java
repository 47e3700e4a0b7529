package dev.spscore.absorb;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.Arrays;

/**
 * Subtracts from each row the mean of its level. With no levels it is the identity. Under case
 * weights, a level's dummy holds the weights' square roots.
 */
public final class LevelMeans implements LevelProjection {
  private final int rows;
  private final int[] levelOfRow;
  private final double[] inverseSizes;

  /** The square roots of the case weights; empty without case weights. */
  private final double[] roots;

  private LevelMeans(int rows, int[] levelOfRow, double[] roots) {
    this.rows = rows;
    this.levelOfRow = levelOfRow;
    this.roots = roots;
    double[] sizes = new double[Indices.range(levelOfRow)];
    for (int row = 0, first = 0; row < levelOfRow.length; first = row) {
      while (row < levelOfRow.length && levelOfRow[row] == levelOfRow[first]) {
        row++;
      }
      sizes[levelOfRow[first]] += row - first;
    }
    sizes = roots.length == 0 ? sizes : Vectors.dotsByCode(levelOfRow, sizes.length, roots, roots);
    inverseSizes = Vectors.each(sizes, size -> size == 0 ? 0 : 1 / size);
  }

  /**
   * The means of the given levels. {@code roots} holds the square roots of the case weights, or is
   * empty.
   */
  static LevelMeans of(int[] levelOfRow, double[] roots) {
    return new LevelMeans(levelOfRow.length, levelOfRow, roots);
  }

  public boolean isWeighted() {
    return roots.length > 0;
  }

  /** The column times the roots of any case weights. */
  public double[] weighted(double[] column) {
    return roots.length == 0 ? column : Vectors.product(roots, column);
  }

  /**
   * Replaces x by its deviations from the levels' means, in which each row counts by its weight.
   * The pass must have one lane.
   */
  public void centre(Pass pass, double[] x) {
    for (int row = 0; row < roots.length; row++) {
      x[row] *= roots[row];
    }
    pass.remove(x);
    for (int row = 0; row < roots.length; row++) {
      x[row] /= roots[row];
    }
  }

  /**
   * The means for levels that cover the first rows of a block, with the roots of any case weights.
   * Rows with a negative level are left as they are, and share a last level that {@link #rank}
   * counts.
   */
  public static LevelMeans ofFirst(int rows, int[] levelOfRow, double[] roots) {
    if (Indices.where(levelOfRow.length, row -> levelOfRow[row] < 0).length == 0) {
      return new LevelMeans(rows, levelOfRow, roots);
    }
    int free = Indices.range(levelOfRow);
    int[] codes =
        Indices.of(levelOfRow.length, row -> levelOfRow[row] < 0 ? free : levelOfRow[row]);
    LevelMeans means = new LevelMeans(rows, codes, roots);
    if (means.rank() > free) {
      means.inverseSizes[free] = 0;
    }
    return means;
  }

  /** Whether the rows of each level that is removed share their code. */
  public boolean lieWithin(int[] codes) {
    int[] averaged = Indices.where(levelOfRow.length, row -> inverseSizes[levelOfRow[row]] > 0);
    return Indices.nests(Indices.lookUp(levelOfRow, averaged), Indices.lookUp(codes, averaged));
  }

  /** False if some rows are left as they are. A level that has lost all its rows does not count. */
  public boolean removesEveryLevel() {
    return Arrays.stream(levelOfRow).allMatch(level -> inverseSizes[level] > 0);
  }

  /**
   * The dummy of the rows that {@link #ofFirst} was given with a negative level, which are left as
   * they are.
   */
  public double[] dummyOfRest() {
    return weighted(Vectors.of(levelOfRow, level -> inverseSizes[level] == 0 ? 1 : 0));
  }

  public static LevelMeans none(int rows) {
    return new LevelMeans(rows, new int[0], new double[0]);
  }

  /** The unweighted means of levels that are numbered from zero, with no number unused. */
  public static LevelMeans of(int[] levelOfRow) {
    return of(levelOfRow, new double[0]);
  }

  /** Each row's level; empty if there are no levels. The array is shared: do not change it. */
  public int[] levelOfRow() {
    return levelOfRow;
  }

  /**
   * One over each level's size, or zero for a level that is not removed. The array is shared: do
   * not change it.
   */
  public double[] inverseSizes() {
    return inverseSizes;
  }

  /** An orthonormal basis of the dummies. */
  public RectangularRows basis() {
    return rank() == 0
        ? RectangularRows.empty(rows)
        : RectangularRows.indicators(
            levelOfRow,
            rank(),
            weighted(Vectors.pick(Vectors.each(inverseSizes, Math::sqrt), levelOfRow)));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int rank() {
    return inverseSizes.length;
  }

  @Override
  public double[] diagonal() {
    if (roots.length > 0) {
      return Vectors.lessSquares(
          Vectors.filled(rows, 1), new double[][] {Arrays.copyOf(basis().rows().values(), rows)});
    }
    double[] diagonal = Vectors.filled(rows, 1);
    Kernels.PLAIN.subtractByCode(levelOfRow, levelOfRow.length, inverseSizes, diagonal);
    return diagonal;
  }

  @Override
  public ProjectedWeights project(Weights weights) {
    UnitForm.Sizes twice =
        UnitForm.of(this, weights, new double[rows]).over(new int[0], Vectors.filled(rows, 1));
    return new ProjectedWeights(
        this,
        weights,
        Vectors.times(0.5, twice.diagonal().get()),
        new Lazy<>(() -> twice.squaredNorm().get() / 4),
        ProjectedWeights.EXACT);
  }

  @Override
  public LevelMeans largestSet() {
    return this;
  }

  @Override
  public double tolerance() {
    return 0;
  }

  @Override
  public Pass open(Kernel kernel) {
    int lanes = kernel.lanes();
    double[] means = new double[rank() * lanes];
    return new Pass() {
      @Override
      public void gather(double[] block, int at, int from, int to) {
        if (from == 0) {
          Arrays.fill(means, 0);
        }
        if (roots.length == 0) {
          kernel.addByCode(levelOfRow, from, Math.min(to, levelOfRow.length), block, at, means);
          return;
        }
        for (int row = from; row < Math.min(to, roots.length); row++) {
          for (int lane = 0; lane < lanes; lane++) {
            means[levelOfRow[row] * lanes + lane] +=
                roots[row] * block[(at + row - from) * lanes + lane];
          }
        }
      }

      @Override
      public void solve(double[] block) {
        kernel.scaleInPlace(inverseSizes, 0, rank(), means);
      }

      @Override
      public void subtract(double[] block, int at, int from, int to) {
        if (roots.length == 0) {
          kernel.subtractByCode(
              levelOfRow, from, Math.min(to, levelOfRow.length), means, block, at);
          return;
        }
        for (int row = from; row < Math.min(to, roots.length); row++) {
          for (int lane = 0; lane < lanes; lane++) {
            block[(at + row - from) * lanes + lane] -=
                roots[row] * means[levelOfRow[row] * lanes + lane];
          }
        }
      }

      @Override
      public void remove(double[] block) {
        gather(block, 0, 0, rows);
        solve(block);
        subtract(block, 0, 0, rows);
      }
    };
  }
}
