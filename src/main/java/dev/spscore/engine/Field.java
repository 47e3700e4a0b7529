package dev.spscore.engine;

import static java.util.Objects.requireNonNull;

import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A value for each row, as a recipe that any block can follow. */
public final class Field implements Serializable {
  private final PerBlock<double[]> values;

  public Field(PerBlock.Recipe<double[]> recipe) {
    this(recipe, false);
  }

  private Field(PerBlock.Recipe<double[]> recipe, boolean cheap) {
    values = new PerBlock<>(recipe, cheap);
  }

  /** A field whose values cost little more to compute again than to keep. */
  public static Field cheap(PerBlock.Recipe<double[]> recipe) {
    return new Field(recipe, true);
  }

  /** A field with the given values, for a sample that is one block. */
  public static Field of(double[] values) {
    return new Field(block -> values);
  }

  public static Field ones() {
    return cheap(block -> Vectors.filled(block.rows(), 1));
  }

  public static Field zeros() {
    return cheap(block -> new double[block.rows()]);
  }

  /** The field's values on the block's rows. The array is shared: do not change it. */
  public double[] on(Block block) {
    return values.on(block);
  }

  /** A column that has been stored in the blocks. It is zero on ghosts unless it was shared. */
  public static Field stored(String name) {
    return new Field(
        block -> {
          double[] values = requireNonNull(block.columns().get(name), name);
          return values.length == block.rows() ? values : Arrays.copyOf(values, block.rows());
        });
  }

  /**
   * A seeded random number between −1 and 1 for each row. A ghost has the number of the row that it
   * copies.
   */
  public static Field noise(long seed) {
    return new Field(block -> noise(seed, block));
  }

  private static double[] noise(long seed, Block block) {
    long[] ids = block.ids();
    long[] keys = Indices.longs(Indices.range(block.periods()) + 1, t -> RandomStream.key(seed, t));
    long unnamed = RandomStream.key(seed, block.number());
    double[] values = new double[block.rows()];
    for (int row = 0; row < values.length; row++) {
      long key = ids.length > 0 ? keys[block.period(row)] : unnamed;
      values[row] = 0x1p-63 * RandomStream.word(key, ids.length > 0 ? ids[row] : row);
    }
    return values;
  }

  /** The sum of the fields, each multiplied by its factor. */
  public static Field combination(List<Field> fields, double[] factors) {
    return cheap(block -> Vectors.combine(block.values(fields), factors, block.rows()));
  }

  /** This field plus a multiple of the other. */
  public Field plus(double factor, Field other) {
    return cheap(rows -> Vectors.plus(on(rows), factor, other.on(rows)));
  }

  public Field plus(double constant) {
    return map(value -> value + constant);
  }

  /** The product of the two fields, row by row. */
  public Field times(Field other) {
    return cheap(rows -> Vectors.product(on(rows), other.on(rows)));
  }

  public Field times(double factor) {
    return cheap(rows -> Vectors.times(factor, on(rows)));
  }

  public Field squared() {
    return times(this);
  }

  /** A function of one value that can travel to the executors. */
  @FunctionalInterface
  public interface Change extends DoubleUnaryOperator, Serializable {}

  public Field map(Change change) {
    return cheap(block -> Vectors.each(on(block), change));
  }
}
