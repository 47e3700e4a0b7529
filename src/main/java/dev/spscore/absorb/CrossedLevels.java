package dev.spscore.absorb;

import dev.spscore.kernel.Kernel;
import dev.spscore.numeric.ConjugateGradients;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;

/**
 * Removes several large sets of effects that cross, such as workers and firms. The largest is
 * removed by its means, and the others by iteration on their {@link CrossedSystem}.
 */
public final class CrossedLevels implements LevelProjection {

  private final LevelMeans largest;

  /**
   * For each set but the largest, the place of each row's level among the levels of all those sets.
   */
  private final int[][] others;

  private final CrossedSystem system;
  private final CrossedSystem.Rank rank;
  private final Lazy<double[]> diagonal = new Lazy<>(() -> new CrossedProbes(this).diagonal());

  CrossedLevels(LevelMeans largest, List<int[]> sets) {
    this.largest = largest;
    others = new int[sets.size()][];
    int levels = 0;
    for (int s = 0; s < others.length; s++) {
      int offset = levels;
      others[s] = Indices.of(sets.get(s), level -> offset + level);
      levels += Indices.range(sets.get(s));
    }
    system = CrossedSystem.of(largest, others, levels);
    rank = system.rank(others.length);
  }

  /**
   * Removes the other sets from a block from which the largest set has been removed, and returns
   * their effects.
   */
  ConjugateGradients.Solution removeOthers(
      Kernel kernel, Pass largestSet, double[] block, double tolerance) {
    // Rounding leaves a little of each mean, which no effects of the other sets can explain.
    // Removing the means again makes that tiny beside the block's size on entry, and the solver
    // stops at that size.
    double[] moments = new double[Kernel.MOMENTS * kernel.lanes()];
    kernel.moments(block, 0, block, 0, rows(), moments);
    largestSet.remove(block);
    double[] sums = new double[system.levels() * kernel.lanes()];
    for (int[] other : others) {
      kernel.addByCode(other, rows(), block, sums);
    }
    ConjugateGradients.Solution effects = system.solve(kernel, sums, moments, tolerance);
    for (int[] other : others) {
      kernel.subtractByCode(other, rows(), effects.x(), block);
    }
    largestSet.remove(block);
    return effects;
  }

  CrossedSystem system() {
    return system;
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
        removeOthers(kernel, means, block, CrossedSystem.TOLERANCE);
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
    return largest.rank() + rank.value();
  }

  double rankError() {
    return rank.error();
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
    return CrossedSystem.ERROR;
  }
}
