package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

import dev.spscore.engine.Block;
import dev.spscore.engine.Neighbours;
import dev.spscore.io.Labels;
import dev.spscore.model.GroupBlocks;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Makes a shard of the rows that were sent to it. Each word of numbers, and of levels that become
 * dummies, is a column named by {@link #name}.
 *
 * @param places for each word whose levels are numbered alike in all shards, the levels' numbers by
 *     their keys
 */
record ShardBuilder(
    RowLayout layout,
    ShardPlan plan,
    Map<Integer, Map<Long, Integer>> places,
    Map<Long, Integer> periods,
    List<Integer> clusterKeys,
    boolean rowScaled)
    implements Serializable {
  static final int ROWS = 0;
  private static final int MOST_BLOCKS = 64;

  static ShardBuilder of(ScannedTable scanned, ShardPlan plan, boolean rowScaled) {
    RowLayout layout = scanned.layout;
    Map<Integer, Map<Long, Integer>> places = new HashMap<>(plan.dummies());
    places.putAll(plan.crossed());
    for (int v : Indices.where(layout.widths().length, v -> layout.widths()[v] == 0)) {
      places.put(layout.variables()[v], scanned.places(layout.variables()[v]));
    }
    return new ShardBuilder(
        layout, plan, places, scanned.places(layout.period()), scanned.clusterKeys(), rowScaled);
  }

  static String name(int word) {
    return "word " + word;
  }

  List<ShuffleBlock> post(Chunk chunk) {
    return chunk.rows().post(ROWS, plan.addresses().of(chunk.rows()));
  }

  /** The place in time of the period with the given key. */
  int period(long key) {
    return requireNonNull(periods.get(key));
  }

  /**
   * Cuts a shard into blocks between its outermost keys. Listed neighbours are left out, and wide
   * groups have only their size here.
   */
  List<Block> build(Inbox inbox) {
    Records arrived = arrived(inbox);
    if (plan.keepsShardsWhole()) {
      return List.of(block(inbox.address(), arrived.sortedBy(0)));
    }
    int outermost = plan.addresses().tiers().get(0).word();
    Records rows = arrived.sortedBy(outermost);
    List<Block> blocks = new ArrayList<>();
    int usual =
        GroupBlocks.usualRows(
            layout.widths().length + places.values().stream().mapToInt(Map::size).sum());
    for (int first = 0, end; first < rows.size(); first = end) {
      end = blocks.size() == MOST_BLOCKS - 1 ? rows.size() : Math.min(rows.size(), first + usual);
      while (end < rows.size() && rows.get(end, outermost) == rows.get(end - 1, outermost)) {
        end++;
      }
      blocks.add(block(inbox.address() * MOST_BLOCKS + blocks.size(), rows.slice(first, end)));
    }
    return blocks;
  }

  private Records arrived(Inbox inbox) {
    Records rows = inbox.records(ROWS, layout.width());
    if (layout.period() >= 0) {
      // Keys need not be in order of time, so the rows are sorted by their places instead.
      Arrays.setAll(rows.column(layout.period()), row -> period(rows.get(row, layout.period())));
    }
    return rows;
  }

  /** A shard of scattered groups, with its questions for {@link Scattered#withWholeGroups}. */
  List<RoundTrip.Asking> askAboutGroups(Inbox inbox) {
    Records rows = arrived(inbox).sortedBy(0);
    Block shard = block(inbox.address(), rows);
    GroupWeights parts = shard.neighbours().groups();
    int[] someRow = Indices.inverse(parts.membership(), parts.groups());
    return List.of(
        new RoundTrip.Asking(
            shard,
            Records.of(
                Indices.lookUp(rows.column(layout.group()), someRow),
                Indices.longs(someRow, shard::period),
                Indices.longs(parts.sizes(), size -> size))));
  }

  /**
   * Tells a shard, for each group of which it holds a part, the group's number and its whole size.
   */
  static Block withWholeGroups(Block shard, int[] numbers, int[] sizes, boolean rowScaled) {
    GroupWeights parts = shard.neighbours().groups().withinGroupsOf(sizes);
    return shard.with(
        new Neighbours(rowScaled ? parts.rowScaled() : parts, numbers, new TreeMap<>()));
  }

  private Block block(int number, Records rows) {
    Map<String, double[]> columns = new HashMap<>();
    IntStream.concat(layout.numbers(), Arrays.stream(layout.keyed()))
        .forEach(word -> columns.put(name(word), rows.numbers(word)));
    for (int word : clusterKeys) {
      columns.put(ShardedClusters.keyName(word), ShardedClusters.asNumbers(rows.column(word)));
    }
    boolean panel = layout.period() >= 0;
    int[] times = Indices.of(panel ? rows.size() : 0, row -> (int) rows.get(row, layout.period()));
    long[] keyOfPeriod = new long[periods.size()];
    periods.forEach((key, place) -> keyOfPeriod[place] = key);
    for (int word : places.keySet()) {
      Map<Long, Integer> numbers = requireNonNull(places.get(word));
      long[] keys =
          word == layout.period() ? Indices.lookUp(keyOfPeriod, times) : rows.column(word);
      columns.put(name(word), Vectors.of(keys.length, row -> numbers.getOrDefault(keys[row], -1)));
    }
    long[] ids = layout.id() < 0 ? new long[0] : rows.column(layout.id());
    Map<Long, Integer> wide = plan.wideLevels();
    int wideLevel = wide.isEmpty() ? -1 : wide.getOrDefault(rows.get(0, plan.level()), -1);
    int[] units = panel ? Labels.codes(ids) : new int[0];
    Neighbours neighbours =
        plan.linked()
            ? Neighbours.listed(SparseRows.identity(0), new TreeMap<>())
            : groups(rows, times);
    return new Block(
        number, rows.size(), ids, units, times, levels(rows), wideLevel, neighbours, columns);
  }

  private int[] levels(Records rows) {
    int level = plan.level();
    if (level < 0) {
      return new int[0];
    }
    Map<Long, Integer> apart = places.getOrDefault(level, plan.wideLevels());
    int[] codes = Labels.codes(rows.column(level));
    if (!apart.isEmpty()) {
      Arrays.setAll(codes, row -> apart.containsKey(rows.get(row, level)) ? -1 : codes[row]);
    }
    return codes;
  }

  private Neighbours groups(Records rows, int[] times) {
    if (layout.group() < 0) {
      return Neighbours.of(GroupWeights.of(Indices.upTo(rows.size())));
    }
    int[] codes = Labels.codes(rows.column(layout.group()));
    GroupWeights groups = GroupWeights.of(times.length == 0 ? codes : Indices.pairs(codes, times));
    Integer giant = plan.wideGroups().get(rows.get(0, layout.group()));
    int[] wide =
        giant == null
            ? new int[0]
            : Indices.of(
                Indices.inverse(groups.membership(), groups.groups()),
                row -> times.length == 0 ? giant : giant * periods.size() + times[row]);
    return new Neighbours(rowScaled ? groups.rowScaled() : groups, wide, new TreeMap<>());
  }
}
