package dev.spscore.io;

import dev.spscore.numeric.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A map from non-negative integers to labels that allocates nothing for each. */
final class IntegerLabels implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int INDEXED_BELOW = 1 << 24;

  // Both hold one more than the label: small integers by position, and the others by hash.
  private int[] small = new int[16];
  private int[] large = new int[16];
  private long[] keys = new long[16];
  private int largeCount;

  /** −1 if it has none. */
  int get(long integer) {
    if (integer < INDEXED_BELOW) {
      return integer < small.length ? small[(int) integer] - 1 : -1;
    }
    return large[slot(integer)] - 1;
  }

  /** For an integer that has no label yet. */
  void put(long integer, int label) {
    if (integer < INDEXED_BELOW) {
      if (integer >= small.length) {
        small = Arrays.copyOf(small, 2 * Integer.highestOneBit((int) integer));
      }
      small[(int) integer] = label + 1;
      return;
    }
    if (++largeCount > large.length / 2) {
      grow();
    }
    int slot = slot(integer);
    keys[slot] = integer;
    large[slot] = label + 1;
  }

  private void grow() {
    int[] labels = large;
    long[] integers = keys;
    large = new int[2 * labels.length];
    keys = new long[large.length];
    for (int at = 0; at < labels.length; at++) {
      if (labels[at] > 0) {
        int slot = slot(integers[at]);
        keys[slot] = integers[at];
        large[slot] = labels[at];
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
