package dev.spscore.numeric;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * SplitMix64 streams, each named by a key. A key is derived from the seed and a path of numbers,
 * such as a replication's, so any task can draw any replication. The streams are part of the
 * contract: a seed gives the same numbers in every release and on every JDK.
 */
public final class RandomStream implements UniformRandomProvider {
  public static final long DEFAULT_SEED = 1;
  public static final long INCREMENT = 0x9e3779b97f4a7c15L;
  public static final long FIRST_MULTIPLIER = 0xbf58476d1ce4e5b9L;
  public static final long SECOND_MULTIPLIER = 0x94d049bb133111ebL;

  private long state;

  public RandomStream(long key) {
    state = key;
  }

  /** The key of the {@code index}th stream under a seed or another key. */
  public static long key(long parent, long index) {
    return word(mix(parent), index);
  }

  /** The key of the named stream under a seed or another key. */
  public static long key(long parent, String name) {
    long key = parent;
    for (int i = 0; i < name.length(); i++) {
      key = key(key, name.charAt(i));
    }
    return key;
  }

  /** The {@code index}th 64 bits of a stream, without drawing those before. */
  public static long word(long key, long index) {
    return mix(key + (index + 1) * INCREMENT);
  }

  /** The start of a stream, as numbers between −1 and 1. */
  public static double[] uniform(long key, int length) {
    return Vectors.of(length, i -> word(key, i) * 0x1p-63);
  }

  /** The start of a stream, as signs. */
  public static double[] signs(long key, int length) {
    long named = key(key, "signs");
    return Vectors.of(length, i -> word(named, i) < 0 ? -1 : 1);
  }

  @Override
  public long nextLong() {
    state += INCREMENT;
    return mix(state);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * FIRST_MULTIPLIER;
    z = (z ^ (z >>> 27)) * SECOND_MULTIPLIER;
    return z ^ (z >>> 31);
  }
}
