package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;

/**
 * Sends each link to the shards of both its ends. There it is a record of the unit in that shard,
 * the other unit, a word with the other's shard, the period and the direction, and the weight.
 */
final class LinkPost {
  static final int LINKS = 1;
  static final int LOST = 2;
  private static final int DIRECTORY = 0;
  private static final int BUCKET_RECORDS = 1 << 19;

  private LinkPost() {}

  static int otherShard(long word) {
    return (int) (word >>> 32);
  }

  /** −1 for all. */
  static int period(long word) {
    return ((int) word >>> 1) - 1;
  }

  static boolean isIncoming(long word) {
    return (word & 1) == 1;
  }

  /** The parcels of links, and those of the ids that have only incomplete rows. */
  static List<Spread<Parcel>> of(Register register, Addresses addresses, LinkList list) {
    Spread<Chunk> chunks = register.chunks();
    Spread<Parcel> lost =
        chunks.flatMap(chunk -> chunk.lost().post(LOST, addresses.ofIds(chunk.lost().column(0))));
    if (addresses.tiers().isEmpty()) {
      Spread.Step<Records, Parcel> byIds =
          links ->
              bothEnds(links, addresses.ofIds(links.column(0)), addresses.ofIds(links.column(1)));
      return List.of(lost, list.links().flatMap(byIds));
    }
    // A unit's shard follows from its level, which only the data know: one join for each end.
    int buckets = (int) ((register.rows() + list.count()) / BUCKET_RECORDS) + 1;
    Spread<Parcel> directory =
        chunks.flatMap(chunk -> directory(chunk.rows(), addresses).postBy(0, DIRECTORY, buckets));
    Spread<Parcel> bySource = list.links().flatMap(links -> links.postBy(0, LINKS, buckets));
    Spread<Delivery> sources = register.cluster.deliver(buckets, List.of(directory, bySource));
    Spread<Parcel> byTarget =
        sources.flatMap(bucket -> withSources(bucket, addresses).postBy(1, LINKS, buckets));
    Spread<Delivery> located = register.cluster.deliver(buckets, List.of(directory, byTarget));
    return List.of(lost, located.flatMap(bucket -> toShards(bucket, addresses)));
  }

  /** Each row's id and its shard. */
  private static Records directory(Records rows, Addresses addresses) {
    return Records.of(rows.column(0), Indices.longs(addresses.of(rows), shard -> shard));
  }

  /** The bucket's links, each with the shard of its source as one more word. */
  private static Records withSources(Delivery bucket, Addresses addresses) {
    Records links = bucket.records(LINKS, LinkList.WIDTH);
    long[] sources = Indices.longs(shards(bucket, links.column(0), addresses), shard -> shard);
    return Records.byColumn(
        LinkList.WIDTH + 1, word -> word < LinkList.WIDTH ? links.column(word) : sources);
  }

  private static List<Parcel> toShards(Delivery bucket, Addresses addresses) {
    Records links = bucket.records(LINKS, LinkList.WIDTH + 1);
    int[] sources = Indices.of(links.size(), link -> (int) links.get(link, LinkList.WIDTH));
    return bothEnds(links, sources, shards(bucket, links.column(1), addresses));
  }

  /** An id that the data lack has a shard too, which reports it. */
  private static int[] shards(Delivery delivery, long[] ids, Addresses addresses) {
    Records directory = delivery.records(DIRECTORY, 2);
    Labels known = new Labels();
    int[] shards = new int[directory.size()];
    for (int entry = 0; entry < shards.length; entry++) {
      shards[known.add(directory.get(entry, 0))] = (int) directory.get(entry, 1);
    }
    return Arrays.stream(ids)
        .mapToInt(id -> known.find(id) < 0 ? addresses.within(null, id) : shards[known.find(id)])
        .toArray();
  }

  private static List<Parcel> bothEnds(Records links, int[]... shardsByEnd) {
    return Lists.concat(toEnd(0, links, shardsByEnd), toEnd(1, links, shardsByEnd));
  }

  private static List<Parcel> toEnd(int end, Records links, int[][] shardsByEnd) {
    long[] others =
        Indices.longs(
            links.size(),
            link ->
                ((long) shardsByEnd[1 - end][link] << 32) | ((links.get(link, 2) + 1) << 1) | end);
    return Records.of(links.column(end), links.column(1 - end), others, links.column(3))
        .post(LINKS, shardsByEnd[end]);
  }
}
