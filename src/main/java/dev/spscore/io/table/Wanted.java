package dev.spscore.io.table;

import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The columns that a job will ask for. Readers keep no others, and find the header by them.
 *
 * @param plainOnly whether, of the columns that are not named, only numbers and text are of use
 * @param aside the keys that have no say in which of a file's tables is read
 */
public record Wanted(
    List<String> required, Set<String> keys, boolean all, boolean plainOnly, Set<String> aside)
    implements Serializable {
  public static final Wanted ALL = of(List.of(), true);

  public static Wanted of(Collection<String> names, boolean all) {
    return new Wanted(List.copyOf(names), keysOf(names), all, false, Set.of());
  }

  private static Set<String> keysOf(Collection<String> names) {
    return new HashSet<>(Lists.map(names, Wanted::key));
  }

  /** Adds required columns that have no say in which of a file's tables is read. */
  public Wanted andAside(Collection<String> names) {
    Set<String> added = keysOf(names);
    added.removeAll(keys);
    return new Wanted(Lists.concat(required, names), andAnyOf(names).keys, all, plainOnly, added);
  }

  /** Adds every other column of numbers or text. */
  public Wanted andAllPlain() {
    return new Wanted(required, keys, true, true, aside);
  }

  /** Adds optional columns, which are kept if the table has them. */
  public Wanted andAnyOf(Collection<String> names) {
    Set<String> more = keysOf(names);
    more.addAll(keys);
    return new Wanted(required, more, all, plainOnly, aside);
  }

  /**
   * A column name's key, which is the same whatever its letter case, and however its accents are
   * composed.
   */
  static String key(String name) {
    return Text.lower(java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFC));
  }

  /**
   * Whether having this column counts in a table's favour when one of a file's tables is chosen.
   */
  public boolean seeks(String column) {
    return named(column) && !aside.contains(key(column));
  }

  public boolean named(String column) {
    return keys.contains(key(column));
  }

  /** Whether to read a column whose type is neither a number nor text. */
  public boolean includesOdd(String column) {
    return (all && !plainOnly) || required.stream().map(Wanted::key).anyMatch(key(column)::equals);
  }

  public boolean includes(String column) {
    return all || named(column);
  }
}
