package dev.spscore.absorb;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.weights.Weights;
import java.io.Serializable;

/** The projection N, which removes sets of effects that have too many levels to be columns. */
public sealed interface LevelProjection extends Serializable permits LevelMeans, CrossedLevels {
  int rows();

  /** The number of independent effects. */
  int rank();

  /** Opens a pass that applies N, with scratch space for one thread. */
  Pass open(Kernel kernel);

  /** The diagonal of N. */
  double[] diagonal();

  /** N(W + W')N/2, whose quadratic forms are those of NWN. */
  ProjectedWeights project(Weights weights);

  /** The set with the most levels, whose removal is exact. */
  LevelMeans largestSet();

  /** The error in a residual beyond rounding, as a share of what is left after the largest set. */
  double tolerance();

  /** Nx, in a new array. */
  default double[] residual(double[] x) {
    double[] rest = x.clone();
    open(Kernels.PLAIN).remove(rest);
    return rest;
  }

  /**
   * Applies N to a block in three steps, so that a sweep can use each range while it is in cache.
   */
  interface Pass {
    /**
     * Takes in the rows from {@code from} to before {@code to}, which start at row {@code at} of
     * the block. The ranges come in order, starting from zero.
     */
    void gather(double[] block, int at, int from, int to);

    /**
     * Finds the effects. Unless they are {@link LevelMeans}, it needs the whole block, and may
     * already change it.
     */
    void solve(double[] block);

    /** Turns the rows from {@code from} to before {@code to} into those of N times the block. */
    void subtract(double[] block, int at, int from, int to);

    /** Gathers, solves and subtracts, on the whole block. */
    void remove(double[] block);
  }
}
