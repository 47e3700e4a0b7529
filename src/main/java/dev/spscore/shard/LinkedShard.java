package dev.spscore.shard;

import dev.spscore.engine.Block;
import dev.spscore.engine.Neighbours;
import dev.spscore.io.Labels;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A shard on its way to having listed neighbours. It first tells the other shards which of its rows
 * are linked to theirs, and then takes theirs as ghosts.
 *
 * @param pairs for each linked pair: the number of this shard's unit, the other unit's key, the
 *     period or −1 for all, and the weights of the outgoing and the incoming link
 */
record LinkedShard(Block shard, Records pairs, Totals findings) implements Serializable {
  static final String ABSENT = "absent";
  static final String EXTRA = "extra";
  static final String REPEATED = "repeated";
  static final String MUTUAL = "mutual";
  private static final int ITSELF = -1;

  /**
   * Builds a shard from the rows and links that were sent to it, and announces to other shards the
   * rows that they need as ghosts.
   */
  static List<ShuffleBlock> announce(Inbox inbox, ShardBuilder builder, boolean symmetrize) {
    Block shard = builder.build(inbox).get(0);
    Labels own = labelsOf(shard.ids());
    int[] starts = starts(shard.unitOfRow());
    Records links = inbox.records(LinkPost.LINKS, LinkList.WIDTH).sortedBy(0);
    Totals findings = unknownIds(own, links, inbox.records(LinkPost.LOST, 2));
    LongStream.Builder pairs = LongStream.builder();
    LongStream.Builder repeated = LongStream.builder();
    LongStream.Builder exports = LongStream.builder();
    int mutual = 0;
    for (int first = 0, end; first < links.size(); first = end) {
      long word = links.get(first, 2);
      double[] weights = new double[2];
      for (end = first; end < links.size() && isSamePair(links, first, end); end++) {
        int way = LinkPost.isIncoming(links.get(end, 2)) ? 1 : 0;
        if (way == 0 && weights[0] > 0) {
          repeated.add(links.get(end, 0));
        }
        weights[way] = links.number(end, 3);
      }
      mutual += weights[0] > 0 && weights[1] > 0 ? 1 : 0;
      int unit = own.find(links.get(first, 0));
      if (unit < 0 || weights[0] + weights[1] == 0) {
        continue;
      }
      pairs.add(unit).add(links.get(first, 1)).add(LinkPost.period(word));
      for (int way = 0; way < 2; way++) {
        pairs.add(
            Double.doubleToLongBits(
                symmetrize && weights[way] == 0 ? weights[1 - way] : weights[way]));
      }
      for (int row = starts[unit];
          row < starts[unit + 1] && LinkPost.otherShard(word) != shard.number();
          row++) {
        if (LinkPost.period(word) < 0 || LinkPost.period(word) == shard.period(row)) {
          exports.add(((long) LinkPost.otherShard(word) << 32) | row);
        }
      }
    }
    findings.add(MUTUAL, mutual);
    Keys.report(findings, REPEATED, repeated.build());
    return parcels(
        shard,
        Records.ofRows(5, pairs.build().toArray()),
        exports.build().sorted().toArray(),
        findings);
  }

  private static Labels labelsOf(long[] ids) {
    Labels labels = new Labels();
    Arrays.stream(ids).forEach(labels::add);
    return labels;
  }

  private static boolean isSamePair(Records links, int first, int second) {
    return links.get(first, 0) == links.get(second, 0)
        && links.get(first, 1) == links.get(second, 1)
        && links.get(first, 2) >> 1 == links.get(second, 2) >> 1;
  }

  /** The first row of each unit, and then the number of rows. */
  private static int[] starts(int[] unitOfRow) {
    int[] starts = new int[Indices.range(unitOfRow) + 1];
    IntStream.range(0, unitOfRow.length).forEach(row -> starts[unitOfRow[row] + 1] = row + 1);
    return starts;
  }

  private static Totals unknownIds(Labels own, Records links, Records lost) {
    Labels named = labelsOf(links.column(0));
    Labels incomplete = labelsOf(lost.column(0));
    Totals findings = new Totals();
    Keys.report(findings, ABSENT, unknown(own, named));
    Keys.report(findings, EXTRA, unknown(named, own).filter(id -> incomplete.find(id) < 0));
    return findings;
  }

  private static LongStream unknown(Labels ids, Labels known) {
    return IntStream.range(0, ids.size()).mapToLong(ids::integer).filter(id -> known.find(id) < 0);
  }

  /**
   * The parcels of ghosts for other shards, and one that sends the shard to itself. {@code needed}
   * holds sorted words that each name another shard and a row that it needs.
   */
  private static List<ShuffleBlock> parcels(
      Block shard, Records pairs, long[] needed, Totals findings) {
    NavigableMap<Integer, int[]> exports = new TreeMap<>();
    List<ShuffleBlock> parcels = new ArrayList<>();
    for (int first = 0, end = 0; first < needed.length; first = end) {
      int address = LinkPost.otherShard(needed[first]);
      while (end < needed.length && LinkPost.otherShard(needed[end]) == address) {
        end++;
      }
      int[] rows =
          IntStream.range(first, end)
              .filter(at -> at == 0 || needed[at] != needed[at - 1])
              .map(at -> (int) needed[at])
              .toArray();
      exports.put(address, rows);
      Records ghosts =
          Records.of(Indices.lookUp(shard.ids(), rows), Indices.longs(rows, shard::period));
      parcels.add(ShuffleBlock.of(address, shard.number(), ghosts));
    }
    Block exporting = shard.with(Neighbours.listed(SparseRows.identity(0), exports));
    parcels.add(
        ShuffleBlock.ofObject(shard.number(), ITSELF, new LinkedShard(exporting, pairs, findings)));
    return parcels;
  }

  /** The inbox's shard, joined with the ghosts that other shards announced to it. */
  static List<LinkedShard> join(Inbox inbox) {
    List<byte[]> ghosts = inbox.inOrderOfTags();
    return Lists.map(
        inbox.objects(ITSELF, LinkedShard.class),
        own -> own.withGhosts(ShuffleBlock.records(ghosts, 2)));
  }

  private LinkedShard withGhosts(Records ghosts) {
    Records rows = Records.of(shard.ids(), Indices.longs(shard.own(), shard::period)).and(ghosts);
    long[] ids = rows.column(0);
    int[] periods = Indices.of(ids.length, row -> (int) rows.get(row, 1));
    Labels labels = new Labels();
    int[] units = Arrays.stream(ids).mapToInt(labels::add).toArray();
    int[] starts = starts(units);
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int pair = 0; pair < pairs.size(); pair++) {
      int unit = (int) pairs.get(pair, 0);
      int other = labels.find(pairs.get(pair, 1));
      for (int row = starts[unit]; other >= 0 && row < starts[unit + 1]; row++) {
        int partner =
            pairs.get(pair, 2) >= 0 && pairs.get(pair, 2) != periods[row]
                ? -1
                : Arrays.binarySearch(periods, starts[other], starts[other + 1], periods[row]);
        if (partner >= 0 && pairs.number(pair, 3) > 0) {
          from.add(row);
          to.add(partner);
          weights.add(pairs.number(pair, 3));
        }
        if (partner >= shard.own() && pairs.number(pair, 4) > 0) {
          from.add(partner);
          to.add(row);
          weights.add(pairs.number(pair, 4));
        }
      }
    }
    double[] values = weights.build().toArray();
    boolean panel = shard.periods().length > 0;
    Neighbours neighbours =
        Neighbours.listed(
            SparseRows.of(
                ids.length, from.build().toArray(), to.build().toArray(), values, values.length),
            shard.neighbours().exports());
    Block joined =
        new Block(
            shard.number(),
            shard.own(),
            ids,
            panel ? units : new int[0],
            panel ? periods : new int[0],
            shard.levels(),
            -1,
            neighbours,
            shard.columns());
    return new LinkedShard(joined, Records.none(5), findings);
  }
}
