package dev.spscore.absorb;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Components;
import dev.spscore.numeric.ConjugateGradients;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Removes several large sets that cross, such as workers and firms. The largest goes by its means.
 * The other sets' effects α solve Sα = D'Nx by iteration, where D holds their dummies, N removes
 * the largest set, and S = D'ND.
 */
public final class CrossedLevels implements LevelProjection {
  private static final double TOLERANCE = 1e-12;
  private static final int MOST_STEPS = 50_000;

  private final LevelMeans largest;

  /** For each of the other sets, each row's place among all their levels. */
  private final int[][] others;

  // S is within − across'·across. Levels of the largest set that meet one level of each other set
  // add the same to both, and are left out.
  private final RectangularRows within;
  private final RectangularRows across;
  private final double[] inverseDiagonal;
  private final Rank rank;
  private final Lazy<double[]> diagonal = new Lazy<>(() -> new CrossedProbes(this).diagonal());

  /** A count, and a bound on its error. */
  record Rank(int value, double error) implements Serializable {}

  CrossedLevels(LevelMeans largest, List<int[]> sets) {
    this.largest = largest;
    others = new int[sets.size()][];
    int levels = 0;
    for (int s = 0; s < others.length; s++) {
      int offset = levels;
      others[s] = Indices.of(sets.get(s), level -> offset + level);
      levels += Indices.range(sets.get(s));
    }
    int[] moving = movingRows();
    RectangularRows dummies =
        new RectangularRows(
            levels,
            IntStream.rangeClosed(0, moving.length).map(at -> at * others.length).toArray(),
            Indices.of(
                Math.multiplyExact(moving.length, others.length),
                at -> others[at % others.length][moving[at / others.length]]),
            Vectors.filled(moving.length * others.length, 1));
    within = dummies.transposed().times(dummies);
    across =
        LevelMeans.of(Indices.renumbered(Indices.lookUp(largest.levelOfRow(), moving)))
            .basis()
            .transposed()
            .times(dummies);
    RectangularRows byLevel = across.transposed();
    inverseDiagonal =
        Vectors.each(
            Vectors.plus(within.diagonal(), -1, byLevel.rowProducts(byLevel)),
            entry -> entry > 1e-7 ? 1 / entry : 0);
    rank = others.length == 1 ? new Rank(largest.rank() + levels - components(), 0) : probedRank();
  }

  /** The rows of those levels of the largest set that meet several levels of another. */
  private int[] movingRows() {
    int[] level = largest.levelOfRow();
    int[] someRow = Indices.inverse(level, largest.rank());
    BitSet moves = new BitSet();
    for (int[] other : others) {
      IntStream.range(0, level.length)
          .filter(row -> other[row] != other[someRow[level[row]]])
          .forEach(row -> moves.set(level[row]));
    }
    return Indices.where(level.length, row -> moves.get(level[row]));
  }

  /** With two sets, each connected part of their graph holds one redundant effect. */
  private int components() {
    Components parts = new Components(inverseDiagonal.length);
    parts.joinBy(across.rows().rowIndices(), across.rows().columns());
    return Indices.range(parts.numbered());
  }

  /** Solving Sα = Sz gives back z but for its part in the null space, whose size that measures. */
  private Rank probedRank() {
    double[] scale = Vectors.each(inverseDiagonal, Math::sqrt);
    int used = (int) Arrays.stream(scale).filter(value -> value > 0).count();
    SummaryStatistics nullity = new SummaryStatistics();
    double work = 0;
    double error = Double.POSITIVE_INFINITY;
    while (nullity.getN() < 32 || (error >= 0.5 && nullity.getN() < 4000 && work < 3e9)) {
      double[] z = Vectors.product(RandomStream.signs(nullity.getN(), scale.length), scale);
      ConjugateGradients.Solution found =
          solveLevels(Kernels.PLAIN, times(Kernels.PLAIN, z), new double[1], 1e-9);
      double[] lost = Vectors.plus(z, -1, found.x());
      nullity.addValue(
          IntStream.range(0, z.length)
              .filter(j -> scale[j] > 0)
              .mapToDouble(j -> lost[j] * lost[j] / inverseDiagonal[j])
              .sum());
      work += found.steps() * stepWork();
      error = Probes.BOUND * nullity.getStandardDeviation() / Math.sqrt((double) nullity.getN());
    }
    return new Rank(
        largest.rank() + used - (int) Math.round(nullity.getMean()), error < 0.5 ? 0 : error);
  }

  double stepWork() {
    return 2.0 * across.entries() + within.entries() + 5.0 * inverseDiagonal.length;
  }

  /** S times a block. */
  private double[] times(Kernel kernel, double[] block) {
    double[] means = new double[across.height() * kernel.lanes()];
    double[] out = new double[block.length];
    double[] explained = new double[block.length];
    kernel.multiply(across.rows(), block, means);
    kernel.multiply(across.transposed().rows(), means, explained);
    kernel.multiply(within.rows(), block, out);
    Vectors.addScaled(out, -1, explained);
    return out;
  }

  /** To that share of the right-hand side, or to rounding in vectors with those sums of squares. */
  private ConjugateGradients.Solution solveLevels(
      Kernel kernel, double[] sums, double[] squares, double tolerance) {
    double[] goals = ConjugateGradients.scaledSquares(sums, inverseDiagonal, kernel.lanes());
    Arrays.setAll(
        goals, lane -> tolerance * Math.sqrt(goals[lane]) + 1e-13 * Math.sqrt(squares[lane]));
    return ConjugateGradients.solve(
            block -> times(kernel, block), inverseDiagonal, sums, goals, MOST_STEPS)
        .orElseThrow(
            () ->
                new NumericalFailure(
                    "the fixed effects did not converge in "
                        + Text.count(MOST_STEPS, "step")
                        + ", as their levels are barely connected"));
  }

  /** Finishes a block from which the largest set is gone, and returns the other sets' effects. */
  ConjugateGradients.Solution removeOthers(
      Kernel kernel, Pass largestSet, double[] block, double tolerance) {
    // Rounding leaves a little of each mean, which no effects of the other sets can explain.
    // Removing the means again makes that tiny beside the block's size now, and the solver stops
    // at that size.
    double[] moments = new double[Kernel.MOMENTS * kernel.lanes()];
    kernel.moments(block, 0, block, 0, rows(), moments);
    largestSet.remove(block);
    double[] sums = new double[inverseDiagonal.length * kernel.lanes()];
    for (int[] other : others) {
      kernel.addByCode(other, rows(), block, sums);
    }
    ConjugateGradients.Solution effects = solveLevels(kernel, sums, moments, tolerance);
    for (int[] other : others) {
      kernel.subtractByCode(other, rows(), effects.x(), block);
    }
    largestSet.remove(block);
    return effects;
  }

  /** The levels of all sets but the largest. */
  int otherLevels() {
    return inverseDiagonal.length;
  }

  double[] dummy(int level) {
    double[] dummy = new double[rows()];
    for (int[] other : others) {
      Arrays.setAll(dummy, row -> other[row] == level ? 1 : dummy[row]);
    }
    return dummy;
  }

  @Override
  public Pass open(Kernel kernel) {
    Pass means = largest.open(kernel);
    return new Pass() {
      @Override
      public void gather(double[] block, int at, int from, int to) {
        means.gather(block, at, from, to);
      }

      @Override
      public void solve(double[] block) {
        means.solve(block);
        means.subtract(block, 0, 0, rows());
        removeOthers(kernel, means, block, TOLERANCE);
      }

      @Override
      public void subtract(double[] block, int at, int from, int to) {}

      @Override
      public void remove(double[] block) {
        gather(block, 0, 0, rows());
        solve(block);
      }
    };
  }

  @Override
  public int rows() {
    return largest.rows();
  }

  @Override
  public int rank() {
    return rank.value;
  }

  double rankError() {
    return rank.error;
  }

  @Override
  public double[] diagonal() {
    return diagonal.get();
  }

  @Override
  public ProjectedWeights project(Weights weights) {
    return new CrossedProbes(this).project(weights);
  }

  @Override
  public LevelMeans largestSet() {
    return largest;
  }

  @Override
  public double tolerance() {
    return 1e-8;
  }
}
