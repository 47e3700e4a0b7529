package dev.spscore.support;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/** Arrays of indices. */
public final class Indices {
  private Indices() {}

  /** For each index below the size, its place in the list, or −1. Negative entries are skipped. */
  public static int[] inverse(int[] list, int size) {
    int[] place = new int[size];
    Arrays.fill(place, -1);
    for (int at = 0; at < list.length; at++) {
      if (list[at] >= 0) {
        place[list[at]] = at;
      }
    }
    return place;
  }

  /** The entries of the table at the given indices, with −1 for a negative index. */
  public static int[] lookUp(int[] table, int[] indices) {
    int[] result = new int[indices.length];
    Cores.inRanges(
        indices.length,
        (from, to) -> {
          for (int at = from; at < to; at++) {
            result[at] = indices[at] < 0 ? -1 : table[indices[at]];
          }
        });
    return result;
  }

  /** An entry for each index below the size. */
  public static int[] of(int size, IntUnaryOperator entry) {
    int[] all = new int[size];
    Arrays.setAll(all, entry);
    return all;
  }

  /** An entry for each of the given indices. */
  public static int[] of(int[] indices, IntUnaryOperator entry) {
    return of(indices.length, at -> entry.applyAsInt(indices[at]));
  }

  public static long[] longs(int size, IntToLongFunction entry) {
    long[] all = new long[size];
    Arrays.setAll(all, entry);
    return all;
  }

  public static long[] longs(int[] indices, IntToLongFunction entry) {
    return longs(indices.length, at -> entry.applyAsLong(indices[at]));
  }

  /** The given indices that satisfy the condition. */
  public static int[] where(int[] indices, IntPredicate condition) {
    return lookUp(indices, where(indices.length, at -> condition.test(indices[at])));
  }

  public static long[] lookUp(long[] table, int[] indices) {
    long[] result = new long[indices.length];
    for (int at = 0; at < result.length; at++) {
      result[at] = table[indices[at]];
    }
    return result;
  }

  public static int[] upTo(int size) {
    int[] indices = new int[size];
    for (int i = 0; i < size; i++) {
      indices[i] = i;
    }
    return indices;
  }

  /** The indices below the size that satisfy the condition. */
  public static int[] where(int size, IntPredicate condition) {
    BitSet chosen = chosen(size, condition);
    int[] indices = new int[chosen.cardinality()];
    for (int at = 0, index = -1; at < indices.length; at++) {
      indices[at] = index = indices.length == size ? at : chosen.nextSetBit(index + 1);
    }
    return indices;
  }

  /** The indices below the size that are not in the set. */
  public static int[] without(int size, BitSet others) {
    return others.isEmpty() ? upTo(size) : where(size, at -> !others.get(at));
  }

  /** The set of indices below the size that satisfy the condition. */
  public static BitSet chosen(int size, IntPredicate condition) {
    BitSet chosen = new BitSet(size);
    for (int at = 0; at < size; at++) {
      if (condition.test(at)) {
        chosen.set(at);
      }
    }
    return chosen;
  }

  /** One more than the largest of some non-negative codes. */
  public static int range(int[] codes) {
    int largest = -1;
    for (int code : codes) {
      if (code > largest) {
        largest = code;
      }
    }
    return largest + 1;
  }

  /** How often each code occurs. */
  public static int[] counts(int[] codes) {
    int[] counts = new int[range(codes)];
    for (int code : codes) {
      counts[code]++;
    }
    return counts;
  }

  /** The positions in increasing order of their codes, and within a code in their own order. */
  public static int[] sortedBy(int[] codes) {
    int[] next = new int[range(codes) + 1];
    for (int code : codes) {
      next[code + 1]++;
    }
    for (int code = 1; code < next.length; code++) {
      next[code] += next[code - 1];
    }
    int[] order = new int[codes.length];
    for (int at = 0; at < codes.length; at++) {
      order[next[codes[at]]++] = at;
    }
    return order;
  }

  /**
   * Sorts the keys, and with them the places from {@code from} on. The JDK can do that only for
   * objects.
   */
  public static void sortByKeys(long[] keys, int[] places, int from) {
    long least = Long.MAX_VALUE;
    long varying = 0;
    for (long key : keys) {
      least = key < least ? key : least;
    }
    for (long key : keys) {
      varying |= key - least;
    }
    // A digit has about as many values as there are keys, as far as its counts stay in cache.
    int bits = Math.max(4, Math.min(13, Integer.SIZE - Integer.numberOfLeadingZeros(keys.length)));
    int mask = (1 << bits) - 1;
    for (int shift = 0; shift < Long.SIZE; shift += bits) {
      if (((varying >>> shift) & mask) != 0) {
        int[] digits = new int[keys.length];
        for (int at = 0; at < keys.length; at++) {
          digits[at] = (int) ((keys[at] - least) >>> shift) & mask;
        }
        int[] order = sortedBy(digits);
        long[] keysBefore = keys.clone();
        int[] placesBefore = Arrays.copyOfRange(places, from, from + keys.length);
        for (int at = 0; at < keys.length; at++) {
          keys[at] = keysBefore[order[at]];
          places[from + at] = placesBefore[order[at]];
        }
      }
    }
  }

  /** The codes numbered from zero in order of first appearance. */
  public static int[] renumbered(int[] codes) {
    int[] known = new int[range(codes)];
    int[] result = new int[codes.length];
    int count = 0;
    for (int at = 0; at < codes.length; at++) {
      if (known[codes[at]] == 0) {
        known[codes[at]] = ++count;
      }
      result[at] = known[codes[at]] - 1;
    }
    return result;
  }

  /** A code for each distinct pair of codes, in order of first appearance. */
  public static int[] pairs(int[] first, int[] second) {
    int[] latest = new int[range(second)];
    Arrays.fill(latest, -1);
    int[] result = new int[first.length];
    for (int at : sortedBy(first)) {
      if (latest[second[at]] < 0 || first[latest[second[at]]] != first[at]) {
        latest[second[at]] = at;
      }
      result[at] = latest[second[at]];
    }
    return renumbered(result);
  }

  /** Whether all positions that share a finer code also share a coarser code. */
  public static boolean nests(int[] finer, int[] coarser) {
    return coarseOf(finer, range(finer), coarser).isPresent();
  }

  /**
   * The coarser code for each of the {@code count} finer codes; empty unless the finer nest in the
   * coarser.
   */
  public static Optional<int[]> coarseOf(int[] finer, int count, int[] coarser) {
    int[] coarseOf = new int[count];
    Arrays.fill(coarseOf, -1);
    for (int at = 0; at < finer.length; at++) {
      if (coarseOf[finer[at]] != coarser[at]) {
        if (coarseOf[finer[at]] >= 0) {
          return Optional.empty();
        }
        coarseOf[finer[at]] = coarser[at];
      }
    }
    return Optional.of(coarseOf);
  }

  /** Among ranges with the given increasing starts, the one that an index is in. */
  public static int rangeOf(int[] starts, int index) {
    int found = Arrays.binarySearch(starts, index);
    return found >= 0 ? found : -found - 2;
  }

  /** For ranges given by their starts and the last one's end, the range that each index is in. */
  public static int[] expanded(int[] starts) {
    int[] ranges = new int[starts[starts.length - 1]];
    for (int range = 0; range + 1 < starts.length; range++) {
      Arrays.fill(ranges, starts[range], starts[range + 1], range);
    }
    return ranges;
  }
}
