package dev.spscore.shard;

import static java.util.Objects.requireNonNull;

import dev.spscore.model.Block;
import dev.spscore.model.Field;
import dev.spscore.model.PerBlock;
import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Rows that stay together. Its own come first, with each unit's side by side and in order of time.
 * After them come ghosts: copies of other shards' rows that are linked to these.
 *
 * @param ids empty if the data have none
 * @param units empty in a cross-section, as are {@code periods}
 * @param levels of its own rows, in the set that is removed by averaging; negative where a level is
 *     not removed here
 * @param wideLevel the level that it holds a part of, if that spans shards; otherwise negative
 */
record Shard(
    int number,
    int own,
    int rows,
    long[] ids,
    int[] units,
    int[] periods,
    int[] levels,
    int wideLevel,
    Neighbours neighbours,
    Map<String, double[]> columns)
    implements Block, Serializable {
  /** A recipe that needs more than any block has. */
  @FunctionalInterface
  interface Recipe<T> extends Serializable {
    T on(Shard shard);
  }

  static Field field(Recipe<double[]> recipe) {
    return new Field(block -> recipe.on((Shard) block));
  }

  static <T> PerBlock<T> once(Recipe<T> recipe) {
    return new PerBlock<>(block -> recipe.on((Shard) block));
  }

  /** A stored column. */
  static Field column(String name) {
    return field(
        shard -> {
          double[] values = requireNonNull(shard.columns.get(name), name);
          return values.length == shard.rows ? values : Arrays.copyOf(values, shard.rows);
        });
  }

  /** A number between −1 and 1 for each row or unit, which its ghosts have too. */
  static Field noise(long seed, boolean byUnit) {
    return field(
        shard ->
            IntStream.range(0, shard.rows)
                .mapToDouble(
                    row ->
                        0x1p-63
                            * RandomStream.word(
                                RandomStream.key(
                                    seed,
                                    shard.ids.length == 0
                                        ? shard.number
                                        : byUnit ? 0 : shard.period(row)),
                                shard.ids.length == 0 ? row : shard.ids[row]))
                .toArray());
  }

  @Override
  public int[] unitOfRow() {
    return units.length == 0 ? Indices.upTo(rows) : units;
  }

  @Override
  public Optional<Groups> groups() {
    return neighbours instanceof Neighbours.Grouped grouped
        ? Optional.of(new Groups(grouped.groupOfRow(), grouped.weights(), grouped.wide()))
        : Optional.empty();
  }

  int period(int row) {
    return periods.length == 0 ? 0 : periods[row];
  }

  double[][] values(List<Field> fields) {
    return Field.on(fields, this);
  }

  Shard with(Neighbours others) {
    return new Shard(number, own, rows, ids, units, periods, levels, wideLevel, others, columns);
  }

  /** With those columns, and with its own too if they are to be kept. */
  Shard with(List<String> names, double[][] values, boolean keepOthers) {
    Map<String, double[]> all = new HashMap<>(keepOthers ? columns : Map.of());
    IntStream.range(0, values.length).forEach(j -> all.put(names.get(j), values[j]));
    return new Shard(number, own, rows, ids, units, periods, levels, wideLevel, neighbours, all);
  }
}
