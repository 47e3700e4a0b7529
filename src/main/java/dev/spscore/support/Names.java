package dev.spscore.support;

import dev.spscore.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The names that users type for things, and help when one is mistyped. */
public final class Names {
  private static final int MOST_LISTED = 20;
  private static final int NEAREST = 4;

  private Names() {}

  /** A constant's name as users type it: {@code TWO_SIDED} is typed {@code two-sided}. */
  public static String of(Enum<?> constant) {
    return Text.lower(constant.name()).replace('_', '-');
  }

  /** The constant with the given name; {@code kind} says in an error what was being named. */
  public static <E extends Enum<?>> E parse(Class<E> type, String kind, String name) {
    List<String> known = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      if (of(constant).equalsIgnoreCase(name.strip())) {
        return constant;
      }
      known.add(of(constant));
    }
    throw new InputException("Unknown " + kind + " " + Text.quote(name) + ". " + hint(name, known));
  }

  /** A sentence that offers the nearest known names, or all of them if they are few. */
  public static String hint(String name, Collection<String> known) {
    String typed = Text.lower(name);
    int slip = Math.min(3, Math.max(1, name.length() / 3));
    Map<String, Integer> distances =
        Lists.byName(known, candidate -> editDistance(start(typed), start(Text.lower(candidate))));
    int least = distances.values().stream().min(Integer::compare).orElse(Integer.MAX_VALUE);
    if (least <= slip) {
      return "Did you mean "
          + Lists.join(
              " or ",
              distances.entrySet().stream()
                  .filter(each -> each.getValue() == least)
                  .map(Map.Entry::getKey)
                  .limit(NEAREST)
                  .toList(),
              Text::quote)
          + "?";
    }
    if (known.size() <= MOST_LISTED) {
      return "Choose from " + Lists.join(", ", known, Text::quote) + ".";
    }
    // A name that holds what was typed, as hausman-error holds hausman, is nearer than its length
    // says.
    Comparator<String> nearness =
        Comparator.<String, Boolean>comparing(candidate -> !Text.lower(candidate).contains(typed))
            .thenComparing(distances::get);
    return "The nearest of the %s choices are %s."
        .formatted(
            Text.whole(known.size()),
            Lists.join(", ", known.stream().sorted(nearness).limit(NEAREST).toList(), Text::quote));
  }

  /**
   * The first 100 characters of a name. Names come from the input, and comparing very long ones in
   * full would take long.
   */
  private static String start(String name) {
    return name.substring(0, Math.min(100, name.length()));
  }

  private static int editDistance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
