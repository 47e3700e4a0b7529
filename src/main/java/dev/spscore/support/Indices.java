package dev.spscore.support;

import java.util.Arrays;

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

  /** The entries of the table at those indices, with −1 for a negative index. */
  public static int[] lookUp(int[] table, int[] indices) {
    int[] result = new int[indices.length];
    for (int at = 0; at < indices.length; at++) {
      result[at] = indices[at] < 0 ? -1 : table[indices[at]];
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
}
