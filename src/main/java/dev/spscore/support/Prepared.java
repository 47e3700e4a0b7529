package dev.spscore.support;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Things that are made once from one source, and kept by their types. They are not serialized with
 * the source.
 */
public final class Prepared implements Serializable {
  private transient @Nullable Map<Class<?>, Object> made;

  public synchronized <T> T get(Class<T> type, Supplier<T> maker) {
    Map<Class<?>, Object> known = made == null ? new HashMap<>() : made;
    made = known;
    if (!known.containsKey(type)) {
      known.put(type, maker.get());
    }
    return type.cast(requireNonNull(known.get(type)));
  }
}
