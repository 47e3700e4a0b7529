package dev.spscore.model;

import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * A value for each row, as a recipe that any block can follow. It keeps what it made for the last
 * block, so each thread needs a copy of its own.
 */
public final class Field implements Serializable {
  private static final long serialVersionUID = 1;

  private final PerBlock<double[]> values;

  public Field(PerBlock.Recipe<double[]> recipe) {
    values = new PerBlock<>(recipe);
  }

  /** Where there is one block. */
  public static Field of(double[] values) {
    return new Field(block -> values);
  }

  public static Field ones() {
    return new Field(block -> Vectors.filled(block.rows(), 1));
  }

  /** Shared: do not change them. */
  public double[] on(Block block) {
    return values.on(block);
  }

  public static double[][] on(List<Field> fields, Block block) {
    return fields.stream().map(field -> field.on(block)).toArray(double[][]::new);
  }

  /** This plus a multiple of the other. */
  public Field plus(double factor, Field other) {
    return new Field(rows -> Vectors.plus(on(rows), factor, other.on(rows)));
  }

  public Field plus(double constant) {
    return plus(constant, ones());
  }

  /** Row by row. */
  public Field times(Field other) {
    return new Field(rows -> Vectors.product(on(rows), other.on(rows)));
  }

  public Field times(double factor) {
    return new Field(rows -> Vectors.times(factor, on(rows)));
  }

  public Field squared() {
    return times(this);
  }
}
