package dev.spscore.shard;

import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Scatter;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.List;
import java.util.stream.IntStream;

/** The round trips of groups or units that have rows in many shards. */
final class Scattered {
  private Scattered() {}

  /** Stores in each shard, under the given names, the fields' totals over whole groups or units. */
  static Distributed<Block> withTotals(
      ClusterJobs cluster,
      Distributed<Block> shards,
      int count,
      Scatter scatter,
      List<String> names,
      List<Field> fields) {
    RoundTrip.Taker taker =
        (shard, totals) ->
            shard.with(
                names,
                Vectors.columns(
                    names.size(), j -> Vectors.pick(totals.numbers(j), scatter.codes(shard))),
                true);
    return new RoundTrip(
            count, 1 + names.size(), names.size(), (bucket, parts) -> totals(parts), taker)
        .run(
            cluster,
            shards.flatMap(
                shard ->
                    List.of(new RoundTrip.Asking(shard, records(scatter.parts(shard, fields))))));
  }

  private static Records records(Keyed parts) {
    return Records.byColumn(
        1 + parts.values().length,
        word -> word == 0 ? parts.keys() : Records.bits(parts.values()[word - 1]));
  }

  private static Records totals(Records parts) {
    int[] codes = Labels.codes(parts.column(0));
    double[][] totals =
        Keyed.totals(codes, Vectors.columns(parts.width() - 1, j -> parts.numbers(j + 1)));
    return Records.byColumn(totals.length, j -> Records.bits(Vectors.pick(totals[j], codes)));
  }

  /**
   * Gives each group in each period a number, and tells each shard the whole size of the groups of
   * which it holds parts. A shard asks with the group's key, the period, and its own number of rows
   * in the group.
   */
  static Distributed<Block> withWholeGroups(
      ClusterJobs cluster, Distributed<RoundTrip.Asking> shards, int count, boolean rowScaled) {
    RoundTrip.Taker taker =
        (shard, found) ->
            ShardBuilder.withWholeGroups(
                shard, integers(found.column(0)), integers(found.column(1)), rowScaled);
    return new RoundTrip(count, 3, 2, (bucket, parts) -> numbered(parts, bucket, count), taker)
        .run(cluster, shards);
  }

  private static int[] integers(long[] words) {
    return Indices.of(words.length, at -> Math.toIntExact(words[at]));
  }

  private static Records numbered(Records parts, int bucket, int buckets) {
    int[] codes = Indices.pairs(Labels.codes(parts.column(0)), integers(parts.column(1)));
    long[] sizes = new long[Indices.range(codes)];
    IntStream.range(0, codes.length).forEach(at -> sizes[codes[at]] += parts.get(at, 2));
    return Records.of(
        Indices.longs(codes, code -> (long) code * buckets + bucket), Indices.lookUp(sizes, codes));
  }
}
