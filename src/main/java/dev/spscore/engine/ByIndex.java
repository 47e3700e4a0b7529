package dev.spscore.engine;

import static java.util.Objects.requireNonNull;

import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Sums that only some blocks add to, such as those for each size of group. */
public record ByIndex(NavigableMap<Long, double[]> sums) implements Serializable {
  public ByIndex() {
    this(new TreeMap<>());
  }

  /**
   * Adds the values to the sums at the index. The array may be kept, so the caller must not change
   * it.
   */
  public ByIndex add(long index, double... values) {
    sums.merge(index, values, (known, more) -> Vectors.plus(known, 1, more));
    return this;
  }

  public double[] at(long index) {
    return requireNonNull(sums.get(index));
  }
}
