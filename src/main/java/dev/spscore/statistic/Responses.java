package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import java.util.Optional;

/** One response for each lane, made a range of rows at a time so that it is used while in cache. */
@FunctionalInterface
public interface Responses {
  /**
   * Writes the rows {@code from} up to {@code to} into the block, starting at its row {@code at}.
   */
  void fill(Kernel kernel, int from, int to, double[] block, int at);

  /** Whether making the rows a second time is better than keeping them all. */
  default boolean areWorthRemaking() {
    return false;
  }

  /**
   * Q'Xβ, for a mean Xβ that {@link #fill} leaves out, so that it writes the shocks alone.
   * Least-squares tests add it to their coordinates, which saves a pass over the rows; no other
   * test accepts it.
   */
  default Optional<double[]> omittedMean() {
    return Optional.empty();
  }

  /** The given vectors as responses, one to a lane. Spare lanes repeat the last vector. */
  static Responses of(double[]... vectors) {
    return (kernel, from, to, block, at) -> {
      int lanes = kernel.lanes();
      for (int lane = 0; lane < lanes; lane++) {
        double[] vector = vectors[Math.min(lane, vectors.length - 1)];
        for (int i = from; i < to; i++) {
          block[(at + i - from) * lanes + lane] = vector[i];
        }
      }
    };
  }

  /** One lane of a whole block, for the plain kernel. */
  static Responses ofLane(double[] source, int lanes, int lane) {
    return (kernel, from, to, block, at) -> {
      for (int i = from; i < to; i++) {
        block[at + i - from] = source[i * lanes + lane];
      }
    };
  }
}
