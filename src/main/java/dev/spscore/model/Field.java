package dev.spscore.model;

import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A value for each row, as a recipe that any block can follow. It keeps what it made for the last
 * block, so each thread needs a copy of its own.
 */
public final class Field implements Serializable {
  private static final long serialVersionUID = 1;

  private final Recipe recipe;
  private transient @Nullable Block block;
  private transient double @Nullable [] values;

  /** Makes the values for a block's rows. */
  @FunctionalInterface
  public interface Recipe extends Serializable {
    double[] on(Block block);
  }

  public Field(Recipe recipe) {
    this.recipe = recipe;
  }

  /** Where there is one block. */
  public static Field of(double[] values) {
    return new Field(block -> values);
  }

  public static Field ones() {
    return new Field(block -> Vectors.filled(block.rows(), 1));
  }

  /** Shared: do not change them. */
  public double[] on(Block asked) {
    if (values == null || !asked.equals(block)) {
      values = recipe.on(asked);
      block = asked;
    }
    return values;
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
