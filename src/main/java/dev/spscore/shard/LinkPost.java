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

  /** The period that a link's word holds, or −1 for a link that holds in all periods. */
  static int period(long word) {
    return ((int) word >>> 1) - 1;
  }

  static boolean isIncoming(long word) {
    return (word & 1) == 1;
  }

  /** The parcels of links, and those of the ids that have only incomplete rows. */
  static List<Distributed<ShuffleBlock>> of(
      ScannedTable scanned, Addresses addresses, LinkList list) {
    Distributed<Chunk> chunks = scanned.chunks();
    Distributed<ShuffleBlock> lost =
        chunks.flatMap(chunk -> chunk.lost().post(LOST, addresses.ofIds(chunk.lost().column(0))));
    if (addresses.tiers().isEmpty()) {
      Distributed.Step<Records, ShuffleBlock> byIds =
          links ->
              bothEnds(links, addresses.ofIds(links.column(0)), addresses.ofIds(links.column(1)));
      return List.of(lost, list.links().flatMap(byIds));
    }
    // A unit's shard follows from its level, which only the data know: one join for each end.
    int buckets = (int) ((scanned.rows() + list.count()) / BUCKET_RECORDS) + 1;
    Distributed<ShuffleBlock> directory =
        chunks.flatMap(chunk -> directory(chunk.rows(), addresses).postBy(0, DIRECTORY, buckets));
    Distributed<ShuffleBlock> bySource =
        list.links().flatMap(links -> links.postBy(0, LINKS, buckets));
    Distributed<Inbox> sources = scanned.cluster.deliver(buckets, List.of(directory, bySource));
    Distributed<ShuffleBlock> byTarget =
        sources.flatMap(bucket -> withSources(bucket, addresses).postBy(1, LINKS, buckets));
    Distributed<Inbox> located = scanned.cluster.deliver(buckets, List.of(directory, byTarget));
    return List.of(lost, located.flatMap(bucket -> toShards(bucket, addresses)));
  }

  /** Each row's id and its shard. */
  private static Records directory(Records rows, Addresses addresses) {
    return Records.of(rows.column(0), Indices.longs(addresses.of(rows), shard -> shard));
  }

  /** The bucket's links, each with the shard of its source as one more word. */
  private static Records withSources(Inbox bucket, Addresses addresses) {
    Records links = bucket.records(LINKS, LinkList.WIDTH);
    long[] sources = Indices.longs(shards(bucket, links.column(0), addresses), shard -> shard);
    return Records.byColumn(
        LinkList.WIDTH + 1, word -> word < LinkList.WIDTH ? links.column(word) : sources);
  }

  private static List<ShuffleBlock> toShards(Inbox bucket, Addresses addresses) {
    Records links = bucket.records(LINKS, LinkList.WIDTH + 1);
    int[] sources = Indices.of(links.size(), link -> (int) links.get(link, LinkList.WIDTH));
    return bothEnds(links, sources, shards(bucket, links.column(1), addresses));
  }

  /**
   * The shard of each id, from the bucket's directory. An id that the data lack has a shard too,
   * which reports it.
   */
  private static int[] shards(Inbox inbox, long[] ids, Addresses addresses) {
    Records directory = inbox.records(DIRECTORY, 2);
    Labels known = new Labels();
    int[] shards = new int[directory.size()];
    for (int entry = 0; entry < shards.length; entry++) {
      shards[known.add(directory.get(entry, 0))] = (int) directory.get(entry, 1);
    }
    return Arrays.stream(ids)
        .mapToInt(id -> known.find(id) < 0 ? addresses.within(null, id) : shards[known.find(id)])
        .toArray();
  }

  private static List<ShuffleBlock> bothEnds(Records links, int[]... shardsByEnd) {
    return Lists.concat(toEnd(0, links, shardsByEnd), toEnd(1, links, shardsByEnd));
  }

  private static List<ShuffleBlock> toEnd(int end, Records links, int[][] shardsByEnd) {
    long[] others =
        Indices.longs(
            links.size(),
            link ->
                ((long) shardsByEnd[1 - end][link] << 32) | ((links.get(link, 2) + 1) << 1) | end);
    return Records.of(links.column(end), links.column(1 - end), others, links.column(3))
        .post(LINKS, shardsByEnd[end]);
  }
}
