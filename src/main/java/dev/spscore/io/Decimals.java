package dev.spscore.io;

import dev.spscore.support.Text;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads numbers from text, whatever the machine's locale. */
public final class Decimals {
  private static final int EXACT_DIGITS = 15;
  private static final int LONGEST = 400;
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_DIGITS + 1).toArray();
  private static final Pattern WITH_POINT = withMark("\\.", ",");
  private static final Pattern WITH_COMMA = withMark(",", ".");
  private static final char MINUS_SIGN = 0x2212;

  private Decimals() {}

  // The pattern of a number with the given decimal mark. Thousands are grouped in threes, or in
  // twos above the first three as in India.
  private static Pattern withMark(String mark, String other) {
    String gap = "[" + other + " '\\u00a0\\u202f\\u2009\\u2019]";
    String whole =
        "(?:\\d+|[1-9]\\d{0,2}(?:"
            + gap
            + "\\d{3})+|[1-9]\\d?(?:"
            + gap
            + "\\d{2})+"
            + gap
            + "\\d{3})";
    return Pattern.compile(
        "[-+]?(?:" + whole + "(?:" + mark + "\\d*)?|" + mark + "\\d+)(?:[eE][-+]?\\d+)?");
  }

  public static double plain(String text) {
    return plain(text.toCharArray(), 0, text.length(), '.');
  }

  /**
   * Parses a number with the given decimal mark and no thousands separators; NaN for anything else.
   */
  public static double plain(char[] text, int from, int to, char mark) {
    int at = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
    long mantissa = 0;
    int digits = 0;
    int markAt = -1;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (text[at] == mark && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    if (digits == 0 || to - from > LONGEST || (at < to && !isExponent(text, at, to))) {
      return Double.NaN;
    }
    if (at == to && digits <= EXACT_DIGITS) {
      // Both numbers are exact, so their quotient is correctly rounded.
      double value = mantissa / POWERS_OF_TEN[markAt < 0 ? 0 : to - markAt - 1];
      return text[from] == '-' ? -value : value;
    }
    return com.fasterxml.jackson.core.io.NumberInput.parseDouble(
        new String(text, from, to - from).replace(mark, '.'), true);
  }

  private static boolean isExponent(char[] text, int from, int to) {
    int at =
        from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    boolean valid = (text[from] == 'e' || text[from] == 'E') && at < to;
    for (; valid && at < to; at++) {
      valid = text[at] >= '0' && text[at] <= '9';
    }
    return valid;
  }

  /**
   * Parses a number with the given decimal mark and any thousands separators; NaN for anything
   * else.
   */
  public static double formatted(String text, char mark) {
    String signed = toAscii(text);
    if (text.length() > LONGEST
        || !(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(signed).matches()) {
      return Double.NaN;
    }
    StringBuilder bare = new StringBuilder();
    signed
        .chars()
        .filter(c -> c == mark || "0123456789eE+-".indexOf(c) >= 0)
        .forEach(c -> bare.append(c == mark ? '.' : (char) c));
    return plain(bare.toString());
  }

  /** Maps the typographic minus, and the full-width forms of East Asian keyboards, to ASCII. */
  private static String toAscii(String text) {
    char[] chars = text.replace(MINUS_SIGN, '-').toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] =
          chars[i] > 0xff00 && chars[i] < 0xff5f ? (char) (chars[i] - 0xff00 + ' ') : chars[i];
    }
    return new String(chars);
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(plain(text))
        || !Double.isNaN(formatted(text, '.'))
        || !Double.isNaN(formatted(text, ','));
  }

  /**
   * The decimal mark that this text proves, as 0.5 and 1.234,5 do and 1,234 does not; else zero.
   */
  public static char provenMark(String text) {
    if (text.indexOf('.') < 0 && text.indexOf(',') < 0) {
      return 0;
    }
    boolean point = !Double.isNaN(formatted(text, '.'));
    boolean comma = !Double.isNaN(formatted(text, ','));
    return point == comma ? 0 : point ? '.' : ',';
  }

  /** Whether the text is how R, Python, Java, C or a spreadsheet writes one divided by zero. */
  public static boolean isInfinity(String text) {
    return Set.of("inf", "+inf", "infinity", "+infinity", "\u221e", "#div/0!", "#num!", "1.#inf")
        .contains(Text.lower(text.strip()));
  }
}
