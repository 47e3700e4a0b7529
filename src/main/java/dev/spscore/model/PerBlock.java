package dev.spscore.shard;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Something made of a shard, and kept for the last one, as a {@link Field} keeps its values. */
final class PerShard<T> implements Serializable {
  private static final long serialVersionUID = 1;
  private final Shard.Recipe<T> recipe;
  private transient @Nullable Shard shard;
  private transient @Nullable T made;

  PerShard(Shard.Recipe<T> recipe) {
    this.recipe = recipe;
  }

  T on(Shard asked) {
    if (made == null || !asked.equals(shard)) {
      made = recipe.on(asked);
      shard = asked;
    }
    return made;
  }
}
