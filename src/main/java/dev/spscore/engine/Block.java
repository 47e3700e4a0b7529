package dev.spscore.engine;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Rows that are in memory together. Its own rows come first, with each unit's in order of time.
 * After them come ghosts: copies of other blocks' rows that are linked to these.
 *
 * @param number its number among the blocks
 * @param own the rows that it answers for
 * @param ids which rows these are: on shards the key of each row's id, and in memory its place in
 *     the sample. Empty if there are none.
 * @param units numbered within the block; empty in a cross-section, as are {@code periods}
 * @param levels of its own rows, in the set that is removed by averaging; negative where a level is
 *     not removed here
 * @param wideLevel the level that it holds a part of, if that spans blocks; otherwise negative
 * @param columns what has been stored in it, by name
 */
public record Block(
    int number,
    int own,
    long[] ids,
    int[] units,
    int[] periods,
    int[] levels,
    int wideLevel,
    Neighbours neighbours,
    Map<String, double[]> columns,
    PerBlock.Cache cache)
    implements Serializable {

  /** A block that keeps what recipes make of it for as long as it lives. */
  public Block(
      int number,
      int own,
      long[] ids,
      int[] units,
      int[] periods,
      int[] levels,
      int wideLevel,
      Neighbours neighbours,
      Map<String, double[]> columns) {
    this(
        number,
        own,
        ids,
        units,
        periods,
        levels,
        wideLevel,
        neighbours,
        columns,
        new PerBlock.Cache(false));
  }

  /** The one block that holds all the rows of a sample, in their order. */
  public static Block whole(Weights weights, int[] units, int[] periods) {
    Neighbours all = Neighbours.of(weights);
    PerBlock.Cache cache = new PerBlock.Cache(true);
    return new Block(
        0, weights.size(), new long[0], units, periods, new int[0], -1, all, Map.of(), cache);
  }

  /** Its own rows and its ghosts. */
  public int rows() {
    return Math.max(own, neighbours.weights().size());
  }

  public int[] unitOfRow() {
    return units.length == 0 ? Indices.upTo(rows()) : units;
  }

  public int ownUnits() {
    return units.length == 0 ? own : Indices.range(Arrays.copyOf(units, own));
  }

  public int period(int row) {
    return periods.length == 0 ? 0 : periods[row];
  }

  public double[][] values(List<Field> fields) {
    return Vectors.columns(fields, field -> field.on(this));
  }

  /** Over its own rows, as are all its sums. */
  public double dot(Field a, Field b) {
    return Vectors.dot(a.on(this), b.on(this), own);
  }

  public double squares(Field field) {
    return dot(field, field);
  }

  public double sum(Field field) {
    return Vectors.sum(field.on(this), own);
  }

  /** Each unit's total of some values. */
  public double[] byUnit(double[] values) {
    if (units.length == 0) {
      return own == values.length ? values : Arrays.copyOf(values, own);
    }
    double[] totals = new double[ownUnits()];
    Kernels.PLAIN.addByCode(units, own, values, totals);
    return totals;
  }

  /** On each row, its unit's entry of {@link #byUnit}; zero on ghosts. */
  public double[] onUnits(double[] totals) {
    return Vectors.pick(Arrays.copyOf(totals, rows()), unitOfRow());
  }

  public Block with(Neighbours others) {
    return new Block(number, own, ids, units, periods, levels, wideLevel, others, columns);
  }

  /** With those columns, and with its own too if they are to be kept. */
  public Block with(List<String> names, double[][] values, boolean keepOthers) {
    Map<String, double[]> all = new HashMap<>(keepOthers ? columns : Map.of());
    IntStream.range(0, values.length).forEach(j -> all.put(names.get(j), values[j]));
    return new Block(number, own, ids, units, periods, levels, wideLevel, neighbours, all);
  }
}
