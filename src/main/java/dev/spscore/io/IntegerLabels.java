package dev.spscore.io;

import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;

/** A map from non-negative integers to labels that allocates no object for an entry. */
final class IntegerLabels implements Serializable {
  private static final int INDEXED_BELOW = 1 << 29;
  private static final int SPARSELY_INDEXED_BELOW = 1 << 24;
  private static final int ALWAYS_INDEXED_BELOW = 1 << 10;

  // Both tables hold label + 1: small for the integers from base on, by position, and large for the
  // others, by hash.
  private long base;
  private int[] small = new int[16];
  private int[] large = new int[16];
  private long[] keys = new long[16];
  private int largeCount;

  /** The integer's label, or −1 if it has none. */
  int get(long integer) {
    return (isSmall(integer) ? small[(int) (integer - base)] : large[slot(integer)]) - 1;
  }

  private boolean isSmall(long integer) {
    return Long.compareUnsigned(integer - base, small.length) < 0;
  }

  /**
   * Makes room for the given integers, before any has a label. False if there are none, or some are
   * negative.
   */
  boolean expect(long[] integers) {
    long least = Long.MAX_VALUE;
    long most = 0;
    for (long integer : integers) {
      least = integer < least ? integer : least;
      most = integer > most ? integer : most;
    }
    if (integers.length == 0 || least < 0) {
      return false;
    }
    if (most - least < Math.min(INDEXED_BELOW, 8L * integers.length)) {
      base = least;
      small = new int[(int) (most - base + 1)];
    } else {
      rehash(Integer.highestOneBit(Math.min(INDEXED_BELOW, Math.max(8, integers.length)) - 1) * 4);
    }
    return true;
  }

  /**
   * Labels each integer by its index, before any has a label. False if there are none, or some are
   * negative or repeated.
   */
  boolean putAll(long[] integers) {
    if (!expect(integers)) {
      return false;
    }
    for (int label = 0; label < integers.length; label++) {
      if (get(integers[label]) >= 0) {
        return false;
      }
      store(integers[label], label + 1);
    }
    return true;
  }

  /** Stores the label of an integer that has none yet. */
  void put(long integer, int label) {
    // A few large ids must not cost a table as long as the largest.
    long sparse = Math.min(SPARSELY_INDEXED_BELOW, ALWAYS_INDEXED_BELOW + 64L * label);
    if (base == 0
        && integer >= small.length
        && integer < Math.max(sparse, Math.min(INDEXED_BELOW, 4L * label))) {
      small = Arrays.copyOf(small, 2 * Integer.highestOneBit((int) integer));
      rehash(large.length);
    } else if (!isSmall(integer) && largeCount >= large.length / 2) {
      rehash(2 * large.length);
    }
    store(integer, label + 1);
  }

  private void store(long integer, int entry) {
    if (isSmall(integer)) {
      small[(int) (integer - base)] = entry;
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
    int slot =
        (int) ((integer * RandomStream.INCREMENT) >>> Long.numberOfLeadingZeros(large.length - 1));
    while (large[slot] > 0 && keys[slot] != integer) {
      slot = (slot + 1) & (large.length - 1);
    }
    return slot;
  }

  /** All {@code count} labels, in increasing order of their integers. */
  int[] inOrder(int count) {
    long[] others =
        Indices.longs(Indices.where(large.length, slot -> large[slot] > 0), slot -> keys[slot]);
    Arrays.parallelSort(others);
    int[] order = new int[count];
    int at = (int) Arrays.stream(others).filter(integer -> integer < base).count();
    for (int other = 0; other < others.length; other++) {
      order[other < at ? other : count - others.length + other] = get(others[other]);
    }
    for (int entry : small) {
      if (entry > 0) {
        order[at++] = entry - 1;
      }
    }
    return order;
  }
}
