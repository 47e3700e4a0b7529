package dev.spscore.io.table;

import dev.spscore.support.Text;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns that a job will ask for. Readers keep no others, and find the header by them. */
public record Wanted(List<String> required, Set<String> keys, boolean all) {
  public static final Wanted ALL = of(List.of(), true);

  public static Wanted of(Collection<String> names, boolean all) {
    return new Wanted(
        List.copyOf(names), names.stream().map(Wanted::key).collect(Collectors.toSet()), all);
  }

  /** With more columns, which are kept if they are there. */
  public Wanted andAnyOf(Collection<String> names) {
    return new Wanted(
        required,
        Stream.concat(keys.stream(), names.stream().map(Wanted::key)).collect(Collectors.toSet()),
        all);
  }

  /** Names agree whatever their letter case, and however their accents are composed. */
  static String key(String name) {
    return Text.lower(java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFC));
  }

  boolean named(String column) {
    return keys.contains(key(column));
  }

  public boolean includes(String column) {
    return all || named(column);
  }
}
