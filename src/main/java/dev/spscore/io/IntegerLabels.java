package dev.spscore.io;

import dev.spscore.numeric.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LongSummaryStatistics;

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

  /** Labels each by its place, before any has a label. False if some are negative or alike. */
  boolean putAll(long[] integers) {
    LongSummaryStatistics range = Arrays.stream(integers).summaryStatistics();
    if (range.getMin() < 0) {
      return false;
    }
    if (range.getMax() < Math.min(INDEXED_BELOW, 6L * integers.length)) {
      small = new int[(int) Math.max(small.length, range.getMax() + 1)];
    } else {
      rehash(Integer.highestOneBit(Math.min(INDEXED_BELOW, Math.max(8, integers.length)) - 1) * 4);
    }
    for (int label = 0; label < integers.length; label++) {
      if (get(integers[label]) >= 0) {
        return false;
      }
      store(integers[label], label + 1);
    }
    return true;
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

  /** The labels, of which there are that many, in increasing order of their integers. */
  int[] inOrder(int count) {
    int[] order = new int[count];
    int at = 0;
    for (int entry : small) {
      if (entry > 0) {
        order[at++] = entry - 1;
      }
    }
    long[] others = Arrays.stream(keys).filter(key -> key > 0).toArray();
    Arrays.parallelSort(others);
    for (long key : others) {
      order[at++] = get(key);
    }
    return order;
  }
}
