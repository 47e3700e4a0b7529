package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

import dev.spscore.engine.Block;
import dev.spscore.engine.Neighbours;
import dev.spscore.io.Labels;
import dev.spscore.model.GroupBlocks;
import dev.spscore.numeric.SparseRows;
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
 * @param places for each word whose levels are numbered alike in all shards, their numbers
 */
record ShardBuilder(
    RowLayout layout,
    Addresses addresses,
    int level,
    Map<Integer, Map<Long, Integer>> places,
    Map<Long, Integer> periods,
    Map<Long, Integer> wideLevels,
    Map<Long, Integer> wideGroups,
    boolean linked,
    boolean rowScaled)
    implements Serializable {
  static final int ROWS = 0;
  private static final int MOST_BLOCKS = 64;

  static ShardBuilder of(Register register, Arrangement arrangement, boolean rowScaled) {
    RowLayout layout = register.layout;
    Map<Integer, Map<Long, Integer>> places = new HashMap<>();
    arrangement.dummies().forEach((word, keys) -> places.put(word, numbered(keys)));
    IntStream.range(0, layout.widths().length)
        .filter(v -> layout.widths()[v] == 0)
        .forEach(v -> places.put(layout.variables()[v], register.places(layout.variables()[v])));
    return new ShardBuilder(
        layout,
        arrangement.addresses(),
        arrangement.level(),
        places,
        register.places(layout.period()),
        numbered(arrangement.wideLevels()),
        numbered(arrangement.wideGroups()),
        arrangement.linked(),
        rowScaled);
  }

  private static Map<Long, Integer> numbered(List<Long> keys) {
    Map<Long, Integer> numbers = new HashMap<>();
    keys.forEach(key -> numbers.put(key, numbers.size()));
    return numbers;
  }

  static String name(int word) {
    return "word " + word;
  }

  List<Parcel> post(Chunk chunk) {
    return chunk.rows().post(ROWS, addresses.of(chunk.rows()));
  }

  /** The place in time of the period with that key. */
  int period(long key) {
    return requireNonNull(periods.get(key));
  }

  /**
   * Cuts a shard into blocks between its outermost keys. Listed neighbours are left out, and wide
   * groups have only their size here.
   */
  List<Block> build(Delivery delivery) {
    Records arrived = delivery.records(ROWS, layout.width());
    if (layout.period() >= 0) {
      // Keys need not be in order of time, so the rows are sorted by their places instead.
      Arrays.setAll(
          arrived.column(layout.period()), row -> period(arrived.get(row, layout.period())));
    }
    if (linked || addresses.tiers().isEmpty()) {
      return List.of(block(delivery.address(), arrived.sortedBy(0)));
    }
    int outermost = addresses.tiers().get(0).word();
    Records rows = arrived.sortedBy(outermost);
    List<Block> blocks = new ArrayList<>();
    int usual = GroupBlocks.usualRows();
    for (int first = 0, end; first < rows.size(); first = end) {
      end = blocks.size() == MOST_BLOCKS - 1 ? rows.size() : Math.min(rows.size(), first + usual);
      while (end < rows.size() && rows.get(end, outermost) == rows.get(end - 1, outermost)) {
        end++;
      }
      blocks.add(block(delivery.address() * MOST_BLOCKS + blocks.size(), rows.slice(first, end)));
    }
    return blocks;
  }

  private Block block(int number, Records rows) {
    Map<String, double[]> columns = new HashMap<>();
    layout.numbers().forEach(word -> columns.put(name(word), rows.numbers(word)));
    if (layout.cluster() >= 0) {
      // Without this bit no key is a NaN, whose other bits would not survive a copy.
      columns.put(
          name(layout.cluster()),
          Arrays.stream(rows.column(layout.cluster()))
              .mapToDouble(key -> Double.longBitsToDouble(key & ~(1L << 61)))
              .toArray());
    }
    long[] keyOfPeriod = new long[periods.size()];
    periods.forEach((key, place) -> keyOfPeriod[place] = key);
    places.forEach(
        (word, numbers) ->
            columns.put(
                name(word),
                Arrays.stream(rows.column(word))
                    .mapToDouble(
                        key ->
                            numbers.getOrDefault(
                                word == layout.period() ? keyOfPeriod[(int) key] : key, -1))
                    .toArray()));
    long[] ids = layout.id() < 0 ? new long[0] : rows.column(layout.id());
    int[] times =
        layout.period() < 0
            ? new int[0]
            : Arrays.stream(rows.column(layout.period())).mapToInt(place -> (int) place).toArray();
    int wideLevel = wideLevels.isEmpty() ? -1 : wideLevels.getOrDefault(rows.get(0, level), -1);
    return new Block(
        number,
        rows.size(),
        ids,
        layout.period() < 0 ? new int[0] : Labels.codes(ids),
        times,
        levels(rows),
        wideLevel,
        linked ? Neighbours.listed(SparseRows.identity(0), new TreeMap<>()) : groups(rows, times),
        columns);
  }

  private int[] levels(Records rows) {
    if (level < 0) {
      return new int[0];
    }
    Map<Long, Integer> apart = places.getOrDefault(level, wideLevels);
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
    Integer giant = wideGroups.get(rows.get(0, layout.group()));
    int[] wide =
        giant == null
            ? new int[0]
            : Indices.of(
                Indices.inverse(groups.membership(), groups.groups()),
                row -> times.length == 0 ? giant : giant * periods.size() + times[row]);
    return new Neighbours(rowScaled ? groups.rowScaled() : groups, wide, new TreeMap<>());
  }
}
