package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which shard each row goes to. The outermost key decides. A giant, which is a level too large for
 * that, has shards of its own, among which the next key decides. The number of tasks plays no part.
 *
 * @param tiers the deciding keys, from the outermost inwards
 * @param id the word of the id, which decides last; negative if there is none
 * @param common the number of shards for rows in no giant: a prime, so that keys with a stride
 *     spread too
 * @param block how many successive keys stay together
 */
record Addresses(List<Tier> tiers, int id, int common, long block, int count)
    implements Serializable {
  /** The word of a key, and the range of shards of each of its giant levels. */
  record Tier(int word, Map<Long, Range> giants) implements Serializable {}

  record Range(int first, int count) implements Serializable {}

  /** The addresses for the keys in {@code words}, each of which nests in the one before. */
  static Addresses of(
      List<Integer> words, Census census, int id, long rows, int shardRows, long block) {
    long apart =
        words.isEmpty()
            ? 0
            : census.giants(words.get(0)).values().stream().mapToLong(size -> size).sum();
    int common =
        java.math.BigInteger.valueOf(Math.max(2, (rows - apart) / shardRows))
            .nextProbablePrime()
            .intValueExact();
    int next = common;
    List<Tier> tiers = new ArrayList<>();
    for (int word : words) {
      Map<Long, Range> giants = new HashMap<>();
      for (Map.Entry<Long, Long> giant : census.giants(word).entrySet()) {
        Range range = new Range(next, (int) ((giant.getValue() + shardRows - 1) / shardRows));
        giants.put(giant.getKey(), range);
        next += range.count;
      }
      tiers.add(new Tier(word, giants));
    }
    return new Addresses(tiers, id, common, block, next);
  }

  /** The shard of each of the rows. */
  int[] of(Records rows) {
    long[] last = id >= 0 ? rows.column(id) : byContent(rows);
    return Indices.of(rows.size(), row -> of(rows, row, last[row]));
  }

  private int of(Records rows, int row, long last) {
    Range range = null;
    for (Tier tier : tiers) {
      long key = rows.get(row, tier.word);
      Range own = tier.giants.isEmpty() ? null : tier.giants.get(key);
      if (own == null) {
        return within(range, key);
      }
      range = own;
    }
    return within(range, last);
  }

  /** The shard of each of the ids, where no other key decides. */
  int[] ofIds(long[] ids) {
    return Indices.of(ids.length, at -> within(null, ids[at]));
  }

  /**
   * The shard of a key within a giant's range of shards, or among the common shards if the range is
   * null.
   */
  int within(@Nullable Range range, long key) {
    return range == null
        ? Math.floorMod(key / block, common)
        : range.first + Keys.scatter(key, range.count);
  }

  /**
   * A key for each row without an id, hashed from its content. Equal rows are counted off, so that
   * many of them do not fill one shard.
   */
  private long[] byContent(Records rows) {
    long[] keys = new long[rows.size()];
    if (tiers.stream().allMatch(tier -> !tier.giants.isEmpty())) {
      for (long[] column : rows.columns()) {
        Arrays.setAll(keys, row -> RandomStream.key(keys[row], column[row]) >>> 2);
      }
      int[] codes = Labels.codes(keys);
      int[] seen = new int[codes.length];
      Arrays.setAll(keys, row -> keys[row] + seen[codes[row]]++);
    }
    return keys;
  }
}
