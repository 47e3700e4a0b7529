package dev.spscore.shard;

import java.util.List;
import java.util.Map;

/**
 * How the rows are divided, so that units, groups and the levels of the largest set of effects each
 * lie in one shard or have shards of their own.
 *
 * @param linked whether neighbours are listed, and may lie in other shards
 * @param level the word of the set that is removed by averaging; negative if none is
 * @param dummies for each word whose effects are columns, those levels' keys
 */
record Arrangement(
    Addresses addresses,
    boolean linked,
    int level,
    Map<Integer, List<Long>> dummies,
    List<Long> wideLevels,
    List<Long> wideGroups) {}
