package dev.spscore.io;

import dev.spscore.numeric.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A map from non-negative integers to labels that allocates nothing for each. */
final class IntegerLabels implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int INDEXED_BELOW = 1 << 29;
  private static final int SPARSELY_INDEXED_BELOW = 1 << 24;
  private static final int ALWAYS_INDEXED_BELOW = 1 << 10;

  // Both hold one more than the label: small integers by position, and the others by hash.
  private int[] small = new int[16];
  private int[] large = new int[16];
  private long[] keys = new long[16];
  private int largeCount;

  /** −1 if it has none. */
  int get(long integer) {
    return (integer < small.length ? small[(int) integer] : large[slot(integer)]) - 1;
  }

  /** For an integer that has no label yet. */
  void put(long integer, int label) {
    // A few large ids must not cost a table as long as the largest.
    long sparse = Math.min(SPARSELY_INDEXED_BELOW, ALWAYS_INDEXED_BELOW + 64L * label);
    if (integer >= small.length
        && integer < Math.max(sparse, Math.min(INDEXED_BELOW, 4L * label))) {
      small = Arrays.copyOf(small, 2 * Integer.highestOneBit((int) integer));
      rehash(large.length);
    } else if (integer >= small.length && largeCount >= large.length / 2) {
      rehash(2 * large.length);
    }
    store(integer, label + 1);
  }

  private void store(long integer, int entry) {
    if (integer < small.length) {
      small[(int) integer] = entry;
      return;
    }
    int slot = slot(integer);
    keys[slot] = integer;
    large[slot] = entry;
    largeCount++;
  }

  private void rehash(int capacity) {
    int[] entries = large;
    long[] integers = keys;
    large = new int[capacity];
    keys = new long[capacity];
    largeCount = 0;
    for (int at = 0; at < entries.length; at++) {
      if (entries[at] > 0) {
        store(integers[at], entries[at]);
      }
    }
  }

  private int slot(long integer) {
    int slot = (int) RandomStream.word(integer, 0) & (large.length - 1);
    while (large[slot] > 0 && keys[slot] != integer) {
      slot = (slot + 1) & (large.length - 1);
    }
    return slot;
  }

  /** The labels in increasing order of their integers. */
  int[] inOrder() {
    return IntStream.concat(
            Arrays.stream(small).filter(entry -> entry > 0).map(entry -> entry - 1),
            Arrays.stream(keys).filter(key -> key > 0).sorted().mapToInt(this::get))
        .toArray();
  }
}
