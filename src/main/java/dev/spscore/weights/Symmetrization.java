package dev.spscore.weights;

import dev.spscore.numeric.GraphWalk;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import java.util.Optional;

/**
 * Finds the symmetric matrix that W is similar to, as it is when symmetric weights are row-scaled.
 */
public final class Symmetrization {
  private Symmetrization() {}

  /** D^½ W D^−½ for a diagonal D that makes DW symmetric; empty if there is none. */
  public static Optional<SparseRows> of(SparseWeights weights) {
    SparseRows rows = weights.rows();
    if (!rows.hasPatternOf(weights.transposed())) {
      return Optional.empty();
    }
    double[] forward = rows.values();
    double[] backward = weights.transposed().values();
    double[] factor = new double[rows.size()];
    for (int i : GraphWalk.order(rows)) {
      // Only the first unit of a connected part has no factor yet.
      factor[i] = factor[i] > 0 ? factor[i] : 1;
      for (int p = rows.start()[i]; p < rows.start()[i + 1]; p++) {
        int j = rows.columns()[p];
        double needed = factor[i] * forward[p] / backward[p];
        factor[j] = factor[j] > 0 ? factor[j] : needed;
        if (!(Math.abs(factor[j] / needed - 1) <= 1e-10)) {
          return Optional.empty();
        }
      }
    }
    double[] values =
        Vectors.of(forward.length, p -> Math.sqrt(forward[p]) * Math.sqrt(backward[p]));
    return Optional.of(rows.withValues(values));
  }
}
