package dev.spscore.engine;

import dev.spscore.io.Labels;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Entries of a few numbers each, under keys that are not negative. The arrays are shared.
 *
 * @param values a column for each of an entry's numbers
 */
public record Keyed(long[] keys, double[][] values) implements Serializable {
  /** A function of a bucket of entries. A bucket holds every entry that has one of its keys. */
  @FunctionalInterface
  public interface Step<R> extends Function<Keyed, R>, Serializable {}

  /** Each column's total under each code. Rows beyond the last of the codes are left out. */
  public static double[][] totals(int[] codes, double[][] columns) {
    double[][] totals = new double[columns.length][Indices.range(codes)];
    for (int j = 0; j < columns.length; j++) {
      Kernels.PLAIN.addByCode(codes, codes.length, columns[j], totals[j]);
    }
    return totals;
  }

  /** The entries of all parts, one part after the other. There must be at least one part. */
  public static Keyed concat(List<Keyed> parts) {
    int size = parts.stream().mapToInt(Keyed::size).sum();
    Keyed all = new Keyed(new long[size], new double[parts.get(0).values.length][size]);
    int from = 0;
    for (Keyed part : parts) {
      System.arraycopy(part.keys, 0, all.keys, from, part.size());
      for (int j = 0; j < all.values.length; j++) {
        System.arraycopy(part.values[j], 0, all.values[j], from, part.size());
      }
      from += part.size();
    }
    return all;
  }

  public int size() {
    return keys.length;
  }

  public Keyed pick(int[] entries) {
    return new Keyed(
        Indices.lookUp(keys, entries),
        Vectors.map(values, column -> Vectors.pick(column, entries)));
  }

  /** The entries merged into one for each key, which holds that key's totals. */
  public Keyed merged() {
    int[] codes = Labels.codes(keys);
    return new Keyed(
        Indices.lookUp(keys, Indices.inverse(codes, Indices.range(codes))), totals(codes, values));
  }

  /** Divides the entries among buckets by a hash of their keys. Some buckets may be empty. */
  public List<Keyed> split(int buckets) {
    int[] chosen =
        Indices.of(
            size(),
            at ->
                (int)
                    (((RandomStream.word(1, keys[at]) >>> Integer.SIZE) * buckets)
                        >>> Integer.SIZE));
    int[] order = Indices.sortedBy(chosen);
    int[] counts = Arrays.copyOf(Indices.counts(chosen), buckets);
    List<Keyed> parts = new ArrayList<>();
    for (int bucket = 0, from = 0; bucket < buckets; from += counts[bucket++]) {
      parts.add(pick(Arrays.copyOfRange(order, from, from + counts[bucket])));
    }
    return parts;
  }
}
