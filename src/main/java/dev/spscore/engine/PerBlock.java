package dev.spscore.engine;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.IdentityHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed from each block when it is first needed there, and then reused. */
public final class PerBlock<T> implements Serializable {
  private final Recipe<T> recipe;
  private final boolean cheap;
  private transient volatile @Nullable Supplier<@Nullable T> ofWhole;

  /** Computes the value for one block. */
  @FunctionalInterface
  public interface Recipe<T> extends Serializable {
    T on(Block block);
  }

  /**
   * The results of recipes on one block, for use by one thread. A block that is a whole sample
   * outlives the questions about it, so there each recipe holds its own result, which is freed with
   * the recipe.
   */
  public static final class Cache implements Serializable {
    private final boolean whole;
    private transient @Nullable IdentityHashMap<PerBlock<?>, Object> made;

    Cache(boolean whole) {
      this.whole = whole;
    }
  }

  public PerBlock(Recipe<T> recipe) {
    this(recipe, false);
  }

  /**
   * If the value is {@code cheap} to make again and one block holds all rows, the garbage collector
   * may free it.
   */
  public PerBlock(Recipe<T> recipe, boolean cheap) {
    this.recipe = recipe;
    this.cheap = cheap;
  }

  @SuppressWarnings("unchecked") // Each entry was made by its key's recipe.
  public T on(Block block) {
    Cache cache = block.cache();
    if (cache.whole) {
      Supplier<@Nullable T> holder = ofWhole;
      T known = holder == null ? null : holder.get();
      T value = known == null ? recipe.on(block) : known;
      ofWhole = cheap ? new WeakReference<>(value)::get : () -> value;
      return value;
    }
    IdentityHashMap<PerBlock<?>, Object> made =
        cache.made == null ? new IdentityHashMap<>() : cache.made;
    cache.made = made;
    T known = (T) made.get(this);
    if (known == null) {
      known = recipe.on(block);
      made.put(this, known);
    }
    return known;
  }
}
