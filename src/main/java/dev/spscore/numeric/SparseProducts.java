package dev.spscore.numeric;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Traces and diagonals of products of sparse matrices. The cheapest pair is multiplied first, so a
 * product that would fill in is never formed, and products that recur are formed once.
 */
public final class SparseProducts {
  private final Map<List<RectangularRows>, RectangularRows> formed = new HashMap<>();
  private final Map<List<RectangularRows>, Double> costs = new HashMap<>();

  /** The trace of the product of two factors or more. */
  public double trace(List<RectangularRows> factors) {
    List<RectangularRows> two = reduced(factors, 2, true);
    return two.get(0).overlap(two.get(1).transposed());
  }

  public double[] diagonal(List<RectangularRows> factors) {
    List<RectangularRows> few = reduced(factors, 3, false);
    RectangularRows last = few.get(few.size() - 1).transposed();
    return few.size() == 1
        ? last.diagonal()
        : few.size() == 2 ? few.get(0).rowProducts(last) : few.get(0).rowProducts(few.get(1), last);
  }

  /**
   * Multiplies the cheapest adjacent pairs until {@code size} factors are left. With {@code
   * cyclic}, as under a trace, the last factor is next to the first.
   */
  private List<RectangularRows> reduced(List<RectangularRows> factors, int size, boolean cyclic) {
    List<RectangularRows> left = new ArrayList<>(factors);
    while (left.size() > size) {
      int best = 0;
      for (int at = 1; at < left.size() - (cyclic ? 0 : 1); at++) {
        best = cost(pair(left, at)) < cost(pair(left, best)) ? at : best;
      }
      left.set(best, product(pair(left, best)));
      left.remove((best + 1) % left.size());
    }
    return left;
  }

  private static List<RectangularRows> pair(List<RectangularRows> factors, int at) {
    return List.of(factors.get(at), factors.get((at + 1) % factors.size()));
  }

  private static List<RectangularRows> mirrored(List<RectangularRows> pair) {
    return List.of(pair.get(1).transposed(), pair.get(0).transposed());
  }

  // The cost of a product counts its shape too: for equal work, the smaller result is better.
  private double cost(List<RectangularRows> pair) {
    return formed.containsKey(pair)
        ? 0
        : costs.computeIfAbsent(
            pair,
            key ->
                key.get(0).workTimes(key.get(1))
                    + 2.0 * (key.get(0).height() + key.get(1).width()));
  }

  private RectangularRows product(List<RectangularRows> pair) {
    RectangularRows product = formed.get(pair);
    if (product == null) {
      product = pair.get(0).times(pair.get(1));
      formed.put(pair, product);
      formed.putIfAbsent(
          mirrored(pair),
          pair.equals(mirrored(pair)) ? product.knownSymmetric() : product.transposed());
    }
    return product;
  }
}
