package dev.spscore.shard;

import dev.spscore.io.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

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
    Spread<Parcel> lost =
        register
            .chunks()
            .flatMap(
                chunk ->
                    chunk
                        .lost()
                        .post(LOST, row -> addresses.within(null, chunk.lost().get(row, 0))));
    if (addresses.tiers().isEmpty()) {
      return List.of(
          lost,
          list.links()
              .flatMap(
                  links ->
                      bothEnds(
                          links,
                          link -> addresses.within(null, links.get(link, 0)),
                          link -> addresses.within(null, links.get(link, 1)))));
    }
    // A unit's shard follows from its level, which only the data know: one join for each end.
    int buckets = (int) ((register.rows() + list.count()) / BUCKET_RECORDS) + 1;
    Spread<Parcel> directory =
        register
            .chunks()
            .flatMap(
                chunk ->
                    byEnd(
                        Records.of(
                            chunk.rows().column(0),
                            Arrays.stream(addresses.of(chunk.rows())).asLongStream().toArray()),
                        DIRECTORY,
                        0,
                        buckets));
    Spread<Parcel> half =
        register
            .cluster
            .deliver(
                buckets,
                List.of(directory, list.links().flatMap(links -> byEnd(links, LINKS, 0, buckets))))
            .flatMap(
                delivery -> {
                  Records links = delivery.records(LINKS, LinkList.WIDTH);
                  return byEnd(
                      Records.of(
                          links.column(0),
                          links.column(1),
                          links.column(2),
                          links.column(3),
                          Arrays.stream(shards(delivery, links.column(0), addresses))
                              .asLongStream()
                              .toArray()),
                      LINKS,
                      1,
                      buckets);
                });
    return List.of(
        lost,
        register
            .cluster
            .deliver(buckets, List.of(directory, half))
            .flatMap(
                delivery -> {
                  Records links = delivery.records(LINKS, LinkList.WIDTH + 1);
                  int[] targets = shards(delivery, links.column(1), addresses);
                  return bothEnds(
                      links, link -> (int) links.get(link, LinkList.WIDTH), link -> targets[link]);
                }));
  }

  private static List<Parcel> byEnd(Records records, int tag, int word, int buckets) {
    return records.post(tag, record -> Keys.scatter(records.get(record, word), buckets));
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

  private static List<Parcel> bothEnds(
      Records links, IntUnaryOperator fromShard, IntUnaryOperator toShard) {
    long[] words = new long[2 * LinkList.WIDTH * links.size()];
    int[] addresses = new int[2 * links.size()];
    for (int link = 0, at = 0; link < links.size(); link++) {
      addresses[2 * link] = fromShard.applyAsInt(link);
      addresses[2 * link + 1] = toShard.applyAsInt(link);
      for (int end = 0; end < 2; end++) {
        words[at++] = links.get(link, end);
        words[at++] = links.get(link, 1 - end);
        words[at++] =
            ((long) addresses[2 * link + 1 - end] << 32) | ((links.get(link, 2) + 1) << 1) | end;
        words[at++] = links.get(link, 3);
      }
    }
    return new Records(LinkList.WIDTH, words).post(LINKS, record -> addresses[record]);
  }
}
