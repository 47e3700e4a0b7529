package dev.spscore.shard;

import dev.spscore.engine.Accumulator;
import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.io.Labels;
import dev.spscore.model.ClusterSums;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;

/**
 * Clusters that may have rows in any shard. Their parts are brought together first.
 *
 * @param words for each cluster key, the word of a row that holds it
 */
record ShardedClusters(List<List<String>> ways, List<Integer> words, Shards shards)
    implements ClusterSums {
  static String keyName(int word) {
    return "key " + word;
  }

  /** The keys as doubles, so that a block's column can hold them. */
  static double[] asNumbers(long[] keys) {
    // With bit 61 cleared no key is a NaN, whose other bits would not survive a copy.
    return Vectors.of(keys.length, row -> Double.longBitsToDouble(keys[row] & ~(1L << 61)));
  }

  @Override
  public Gram gram(int key, int otherKey, Field counted, List<Field> fields) {
    List<Field> keys =
        Lists.map(List.of(key, otherKey), each -> Field.stored(keyName(words.get(each))));
    List<Field> summed = Lists.concat(List.of(counted), fields);
    Accumulator<Gram> gram = new Accumulator<>("", Gram.class);
    return gram.result(
        shards.shuffled(
            "adding up the clusters",
            (shard, addresses) -> parts(shard, keys, summed).postBy(0, 0, addresses),
            (bucket, totals) ->
                gram.add(whole(bucket.records(0, 2 + summed.size()).sortedBy(0)), totals)));
  }

  /**
   * The keys of each cluster that has rows in the shard, and the fields' totals over those rows.
   */
  private static Records parts(Block shard, List<Field> keys, List<Field> fields) {
    Records own =
        Records.byColumn(2, at -> Records.bits(Arrays.copyOf(keys.get(at).on(shard), shard.own())));
    int[] codes = codes(own);
    Records distinct = own.pick(Indices.inverse(codes, Indices.range(codes)));
    double[][] totals = Keyed.totals(codes, shard.values(fields));
    return Records.byColumn(
        2 + totals.length,
        word -> word < 2 ? distinct.column(word) : Records.bits(totals[word - 2]));
  }

  private static int[] codes(Records keyed) {
    return Indices.pairs(Labels.codes(keyed.column(0)), Labels.codes(keyed.column(1)));
  }

  private static Gram whole(Records parts) {
    return Gram.of(codes(parts), Vectors.columns(parts.width() - 2, j -> parts.numbers(j + 2)));
  }
}
