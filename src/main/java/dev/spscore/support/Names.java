package dev.spscore.support;

import dev.spscore.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/** The names that users type for things, and help when one is mistyped. */
public final class Names {
  private static final int MOST_LISTED = 30;

  private Names() {}

  /** {@code TWO_SIDED} is typed {@code two-sided}. */
  public static String of(Enum<?> constant) {
    return Text.lower(constant.name()).replace('_', '-');
  }

  /** The constant with that name; {@code kind} says in an error what was being named. */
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

  /** A sentence that offers the nearest known name, or else lists them. */
  public static String hint(String name, Collection<String> known) {
    String nearest = null;
    int least = Math.min(3, Math.max(1, name.length() / 3)) + 1;
    for (String candidate : known) {
      if (Math.abs(candidate.length() - name.length()) < least) {
        int distance = editDistance(Text.lower(name), Text.lower(candidate));
        if (distance < least) {
          least = distance;
          nearest = candidate;
        }
      }
    }
    if (nearest != null) {
      return "Did you mean " + Text.quote(nearest) + "?";
    }
    List<String> listed = known.stream().limit(MOST_LISTED).map(Text::quote).toList();
    return "Choose from "
        + String.join(", ", listed)
        + (known.size() > MOST_LISTED ? ", ..." : ".");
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
