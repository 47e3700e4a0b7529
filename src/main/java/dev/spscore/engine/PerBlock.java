package dev.spscore.engine;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.IdentityHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something that is made of each block when it is first needed there, and then reused. */
public final class PerBlock<T> implements Serializable {
  private final Recipe<T> recipe;
  private final boolean cheap;
  private transient volatile @Nullable Supplier<@Nullable T> ofWhole;

  /** Makes it. */
  @FunctionalInterface
  public interface Recipe<T> extends Serializable {
    T on(Block block);
  }

  /**
   * What has been made of one block, by one thread. A whole sample outlives the questions about it,
   * so there each recipe holds its own result, which is freed with the recipe.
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

  /** On a whole sample, what is cheap to make again is left to the garbage collector. */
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
