package dev.spscore.numeric;

import dev.spscore.support.Indices;
import java.util.function.Supplier;

/**
 * A matrix with its units renumbered so that linked ones lie close together. Where ids are
 * scattered, a product otherwise waits on memory for most of its time.
 *
 * @param order the unit at each place; empty if the units keep their places
 */
public record Locality(int[] order, SparseRows rows) {
  /** Links of this mean length, in units, still hit the cache. */
  private static final int NEAR = 4096;

  /**
   * Renumbers the matrix if its links are long. {@code graph} gives the matrix's symmetric pattern.
   */
  public static Locality of(SparseRows matrix, Supplier<SparseRows> graph) {
    int n = matrix.size();
    long length = 0;
    for (int i = 0; i < n; i++) {
      for (int p = matrix.start()[i]; p < matrix.start()[i + 1]; p++) {
        length += Math.abs(i - matrix.columns()[p]);
      }
    }
    if (length <= (long) NEAR * matrix.entries()) {
      return new Locality(new int[0], matrix);
    }
    int[] order = GraphWalk.order(graph.get());
    return new Locality(order, matrix.renumbered(Indices.inverse(order, n), n));
  }

  /** A vector moved from the units' own order to the new order. */
  public double[] enter(double[] x) {
    return order.length == 0 ? x : Vectors.pick(x, order);
  }

  /** A vector moved from the new order back to the units' own order. */
  public double[] leave(double[] x) {
    if (order.length == 0) {
      return x;
    }
    double[] restored = new double[x.length];
    for (int at = 0; at < order.length; at++) {
      restored[order[at]] = x[at];
    }
    return restored;
  }
}
