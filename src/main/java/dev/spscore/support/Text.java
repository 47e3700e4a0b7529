package dev.spscore.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Wording and numbers for messages, the same in every locale. */
public final class Text {
  private static final int EXAMPLES = 5;
  private static final int QUOTED_LENGTH = 60;

  private Text() {}

  /** A count with its noun, such as "1 row" or "1,200 rows". */
  public static String count(long count, String noun) {
    return whole(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String whole(long value) {
    StringBuilder digits = new StringBuilder(Long.toString(value));
    for (int at = digits.length() - 3; at > (value < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        : Double.toString(value);
  }

  /**
   * The value to at most {@code digits} significant digits, with an exponent only when it is very
   * large or small.
   */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent < -4 || exponent > 9
        ? rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent
        : rounded.toPlainString();
  }

  /** The shortest digits that read back as the value. The JDK's digits differ between versions. */
  public static String exact(double value) {
    return value == Math.rint(value) && Math.abs(value) < 0x1p53
        ? Long.toString((long) value)
        : com.fasterxml.jackson.core.io.NumberOutput.toString(value, true);
  }

  /** Text from the input, shortened and made safe for a terminal. */
  public static String quote(String text) {
    String start = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + start.replaceAll("\\p{Cc}", "?") + "'";
  }

  /** The first few items, and how many more there are. */
  public static String examples(List<String> items) {
    return examples(items, items.size());
  }

  /** As {@link #examples(List)}, when only the first items of {@code total} were kept. */
  public static String examples(List<String> items, long total) {
    int shown = Math.min(EXAMPLES, items.size());
    return String.join(", ", items.subList(0, shown))
        + (total > shown ? " and " + whole(total - shown) + " more" : "");
  }

  public static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  public static String capitalized(String text) {
    return text.isEmpty()
        ? text
        : text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  /** The word, quoted for a POSIX shell if it needs to be. */
  public static String shellWord(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
