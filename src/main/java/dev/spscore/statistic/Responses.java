package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;

/** One response for each lane, made a range of rows at a time so that it is used while in cache. */
@FunctionalInterface
public interface Responses {

  /** Writes those rows of the block. The ranges come in order, starting from zero. */
  void fill(Kernel kernel, double[] block, int from, int to);

  /**
   * An entry of Q'Xβ, for a mean Xβ that {@link #fill} leaves out. Least-squares tests add it to
   * their coordinates, which saves a pass over the rows; no other test accepts it.
   */
  default double omittedMean(int coordinate) {
    return 0;
  }

  /** The given vectors. Spare lanes repeat the last one. */
  static Responses of(double[]... vectors) {
    return (kernel, block, from, to) -> {
      int lanes = kernel.lanes();
      for (int lane = 0; lane < lanes; lane++) {
        double[] vector = vectors[Math.min(lane, vectors.length - 1)];
        for (int i = from; i < to; i++) {
          block[i * lanes + lane] = vector[i];
        }
      }
    };
  }
}
