package dev.spscore.shard;

import dev.spscore.engine.Scatter;
import java.io.Serializable;
import java.util.Map;

/**
 * How the rows are divided, so that units, groups and the levels of the largest set of effects each
 * lie in one shard or have shards of their own, but for what is scattered.
 *
 * @param linked whether neighbours are listed, and may lie in other shards
 * @param level the word of the set that is removed by averaging; negative if none is
 * @param dummies for each word whose effects are columns, the levels' numbers by their keys
 * @param crossed the levels' numbers by their keys, for each set that has too many levels to be
 *     columns
 */
record ShardPlan(
    Addresses addresses,
    boolean linked,
    Scatter scatter,
    int level,
    Map<Integer, Map<Long, Integer>> dummies,
    Map<Integer, Map<Long, Integer>> crossed,
    Map<Long, Integer> wideLevels,
    Map<Long, Integer> wideGroups)
    implements Serializable {
  ShardPlan withCrossed(Map<Integer, Map<Long, Integer>> sets) {
    return new ShardPlan(addresses, linked, scatter, level, dummies, sets, wideLevels, wideGroups);
  }

  /**
   * Whether a shard must not be cut into blocks. Sums by level of a crossed set cost the same for a
   * block of any size.
   */
  boolean keepsShardsWhole() {
    return linked
        || scatter != Scatter.NOTHING
        || !crossed.isEmpty()
        || addresses.tiers().isEmpty();
  }
}
