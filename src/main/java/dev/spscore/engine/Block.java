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
 * @param number the block's number among all blocks
 * @param own how many rows belong to this block, not counting ghosts
 * @param ids which rows these are: on shards the key of each row's id, and in memory its place in
 *     the sample. Empty if there are none.
 * @param units each row's unit, numbered within the block; empty in a cross-section, as is {@code
 *     periods}
 * @param levels each own row's level in the set of effects that is removed by averaging; negative
 *     where a level is not removed here
 * @param wideLevel the level too large for one block of which this block holds a part; negative if
 *     there is none
 * @param columns the columns that have been stored in the block, by name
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

  /** A block that caches the results of recipes for as long as it lives. */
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

  /** The number of rows, counting both own rows and ghosts. */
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

  /** The inner product of two fields. Like every sum of a block, it leaves out the ghosts. */
  public double dot(Field a, Field b) {
    return Vectors.dot(a.on(this), b.on(this), own);
  }

  public double squares(Field field) {
    return dot(field, field);
  }

  public double sum(Field field) {
    return Vectors.sum(field.on(this), own);
  }

  /** Each unit's total of the values on the block's own rows. */
  public double[] byUnit(double[] values) {
    if (units.length == 0) {
      return own == values.length ? values : Arrays.copyOf(values, own);
    }
    double[] totals = new double[ownUnits()];
    Kernels.PLAIN.addByCode(units, own, values, totals);
    return totals;
  }

  /** On each row, its unit's entry of totals that {@link #byUnit} gave; zero on ghosts. */
  public double[] onUnits(double[] totals) {
    return Vectors.pick(Arrays.copyOf(totals, rows()), unitOfRow());
  }

  public Block with(Neighbours others) {
    return new Block(number, own, ids, units, periods, levels, wideLevel, others, columns);
  }

  /**
   * A copy of the block that stores the named columns, and its earlier ones too if {@code
   * keepOthers}.
   */
  public Block with(List<String> names, double[][] values, boolean keepOthers) {
    Map<String, double[]> all = new HashMap<>(keepOthers ? columns : Map.of());
    IntStream.range(0, values.length).forEach(j -> all.put(names.get(j), values[j]));
    return new Block(number, own, ids, units, periods, levels, wideLevel, neighbours, all);
  }
}
