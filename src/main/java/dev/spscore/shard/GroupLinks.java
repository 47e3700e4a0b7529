package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Lists the links of groups that no division of the rows keeps whole, and that cross levels too
 * large for their sums to be exchanged.
 */
final class GroupLinks {
  private static final int LARGEST = 2000;
  private static final double BUCKET_LINKS = 1 << 20;

  private GroupLinks() {}

  static InputException tooLarge() {
    return ShardedSamples.refusal(
        "large groups cross the large levels of a set of effects, which ties too many pairs of groups together");
  }

  static LinkList of(ScannedTable scanned, Census census, ShardBuilder builder) {
    RowLayout layout = scanned.layout;
    double links = census.squares(layout.group()) / scanned.periods();
    int buckets = (int) (links / BUCKET_LINKS) + 1;
    Distributed<ShuffleBlock> members =
        scanned.chunks().flatMap(chunk -> post(chunk.rows(), layout, builder, buckets));
    Distributed<Inbox> sent = scanned.cluster.deliver(buckets, List.of(members));
    Distributed<Records> groups = sent.flatMap(bucket -> List.of(bucket.records(0, 3).sortedBy(0)));
    Totals sizes = groups.sum("sizing the groups", GroupLinks::measure);
    if (sizes.value("sizes") > 0) {
      throw tooLarge();
    }
    return new LinkList(
        groups.flatMap(cells -> List.of(links(cells))),
        (long) sizes.values("sizes")[1],
        false,
        joined -> {});
  }

  /** Counts the groups that are too large, and the links of all groups. */
  private static void measure(Records cells, Totals totals) {
    for (int first = 0, end; first < cells.size(); first = end) {
      end = cells.endOfRun(first, 2);
      totals.add("sizes", end - first > LARGEST ? 1 : 0, (end - first) * (end - first - 1.0));
    }
  }

  private static Records links(Records cells) {
    LongStream.Builder words = LongStream.builder();
    for (int first = 0, end; first < cells.size(); first = end) {
      end = cells.endOfRun(first, 2);
      for (int from = first; from < end; from++) {
        for (int to = first; to < end; to++) {
          if (from != to) {
            words
                .add(cells.get(from, 2))
                .add(cells.get(to, 2))
                .add(cells.get(from, 1))
                .add(Double.doubleToLongBits(1));
          }
        }
      }
    }
    return Records.ofRows(LinkList.WIDTH, words.build().toArray());
  }

  /** Sends each row's group, period and id to the bucket of its group in that period. */
  private static List<ShuffleBlock> post(
      Records rows, RowLayout layout, ShardBuilder builder, int buckets) {
    long[] groups = rows.column(layout.group());
    long[] periods =
        Indices.longs(
            rows.size(),
            row -> layout.period() < 0 ? 0 : builder.period(rows.get(row, layout.period())));
    int[] addresses =
        Indices.of(
            rows.size(), row -> Keys.scatter(RandomStream.key(groups[row], periods[row]), buckets));
    return Records.of(groups, periods, rows.column(layout.id())).post(0, addresses);
  }
}
