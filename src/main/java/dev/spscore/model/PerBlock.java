package dev.spscore.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Something made of a block, and kept for the last one. Each thread needs a copy of its own. */
public final class PerBlock<T> implements Serializable {
  private static final long serialVersionUID = 1;
  private final Recipe<T> recipe;
  private transient @Nullable Block block;
  private transient @Nullable T made;

  /** Makes it. */
  @FunctionalInterface
  public interface Recipe<T> extends Serializable {
    T on(Block block);
  }

  public PerBlock(Recipe<T> recipe) {
    this.recipe = recipe;
  }

  public T on(Block asked) {
    if (made == null || !asked.equals(block)) {
      made = recipe.on(asked);
      block = asked;
    }
    return made;
  }
}
