package dev.spscore.support;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * The short pipelines that the code needs most, as plain loops. Their results cannot be changed.
 */
public final class Lists {
  private Lists() {}

  /** An entry for each index below the size. */
  public static <T> List<T> of(int size, IntFunction<? extends T> entry) {
    List<T> all = new ArrayList<>();
    for (int at = 0; at < size; at++) {
      all.add(entry.apply(at));
    }
    return Collections.unmodifiableList(all);
  }

  /** An entry for each of the given indices. */
  public static <T> List<T> of(int[] indices, IntFunction<? extends T> entry) {
    return of(indices.length, at -> entry.apply(indices[at]));
  }

  public static <T, U> List<U> map(Collection<T> items, Function<? super T, ? extends U> change) {
    List<U> all = new ArrayList<>();
    items.forEach(item -> all.add(change.apply(item)));
    return Collections.unmodifiableList(all);
  }

  public static <T> List<T> filter(Collection<T> items, Predicate<? super T> kept) {
    List<T> some = new ArrayList<>(items);
    some.removeIf(kept.negate());
    return Collections.unmodifiableList(some);
  }

  public static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
    List<T> all = new ArrayList<>(first);
    all.addAll(second);
    return Collections.unmodifiableList(all);
  }

  /** The items as text, with the separator between them. */
  public static <T> String join(
      String separator, Collection<T> items, Function<? super T, String> words) {
    return String.join(separator, map(items, words));
  }

  /** A value for each name, in their order. The map can be changed. */
  public static <T> Map<String, T> byName(Collection<String> names, Function<String, T> value) {
    Map<String, T> all = new LinkedHashMap<>();
    names.forEach(name -> all.put(name, value.apply(name)));
    return all;
  }
}
