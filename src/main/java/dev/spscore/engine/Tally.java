package dev.spscore.engine;

import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.NavigableMap;

/**
 * A field's values counted in narrow bins. It tells each row's rank without sorting the rows, and
 * so serves shards too. Where no two different values share a bin, the ranks are exact.
 *
 * @param keys the keys of the bins that hold any value, in increasing order
 * @param means the mean of the values in each bin
 * @param upTo how many values lie in each bin or below it
 */
public record Tally(long[] keys, double[] means, double[] upTo) implements Serializable {
  /**
   * A bin's key drops this many low bits of a double, so a bin's width is at most 1/512 of its
   * values.
   */
  private static final int DROPPED_BITS = 43;

  private record Bins(ByIndex byKey) {}

  /** Counts the field's values, leaving out NaN. */
  public static Later<Tally> of(Blocks blocks, Field field) {
    if (blocks instanceof MemoryBlocks memory) {
      // A small block has nearly a bin for each row, and merging those would take longer than one
      // sort.
      double[] values = memory.collect(field);
      return Later.of(of(bins(values, values.length).byKey.sums()));
    }
    return blocks
        .ask(Bins.class, block -> bins(field.on(block), block.own()))
        .map(found -> of(found.byKey.sums()));
  }

  private static Bins bins(double[] values, int rows) {
    double[] sorted = Arrays.copyOf(values, rows);
    Arrays.parallelSort(sorted);
    ByIndex bins = new ByIndex();
    for (int row = 0, first = 0; row < rows && !Double.isNaN(sorted[row]); first = row) {
      double sum = 0;
      for (; row < rows && key(sorted[row]) == key(sorted[first]); row++) {
        sum += sorted[row];
      }
      bins.add(key(sorted[first]), row - first, sum);
    }
    return new Bins(bins);
  }

  private static Tally of(NavigableMap<Long, double[]> bins) {
    double[] upTo = Vectors.of(bins.values(), bin -> bin[0]);
    Arrays.parallelPrefix(upTo, Double::sum);
    return new Tally(
        bins.keySet().stream().mapToLong(Long::longValue).toArray(),
        Vectors.of(bins.values(), bin -> bin[1] / bin[0]),
        upTo);
  }

  private static long key(double value) {
    long size = Double.doubleToLongBits(Math.abs(value)) >>> DROPPED_BITS;
    return (1L << 30) + (value < 0 ? -size : size);
  }

  public double count() {
    return upTo.length == 0 ? 0 : upTo[upTo.length - 1];
  }

  /** The mean rank of the values in the bin, where the lowest rank is one. */
  public double rank(int bin) {
    return (upTo[bin] + (bin == 0 ? 0 : upTo[bin - 1]) + 1) / 2;
  }

  /** The value below which the given share of the counted values lies. */
  public double quantile(double share) {
    int bin = Arrays.binarySearch(upTo, share * count());
    return means[bin < 0 ? -bin - 1 : bin];
  }

  /** On each row of the field that was counted, the entry for its bin. NaN stays NaN. */
  public Field lookUp(Field field, double[] byBin) {
    long[] sorted = keys;
    return field.map(
        value -> {
          int bin = Arrays.binarySearch(sorted, key(value));
          return bin < 0 ? Double.NaN : byBin[bin];
        });
  }
}
