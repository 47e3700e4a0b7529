package dev.spscore.io;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The one spelling under which labels that a reader would take for the same are compared. */
public final class Spelling {
  private static final Pattern SPACES = Pattern.compile("\\p{Zs}");

  /**
   * Invisible characters: a soft hyphen, a zero-width space, the two marks of direction, a word
   * joiner and a byte-order mark.
   */
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\u00ad\\u200b\\u200e\\u200f\\u2060\\ufeff]");

  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})([-/])(0?[1-9]|1[0-2])\\2(0?[1-9]|[12]\\d|3[01])"
              + "(?:[ T](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d*?)0*)?)?(?: ?(?:Z|UTC|\\+00(?::?00)?)|([-+]\\d\\d:\\d\\d))?)?");

  private Spelling() {}

  /**
   * A label's standard spelling: plain spaces, composed accents, a whole number without ".0", and a
   * date as 2008-01-31.
   */
  public static String standard(String label) {
    String text =
        isAscii(label)
            ? label
            : Normalizer.normalize(
                INVISIBLE.matcher(SPACES.matcher(label).replaceAll(" ")).replaceAll(""),
                Normalizer.Form.NFC);
    return mayBeDate(text) ? date(text) : withoutPointZero(text);
  }

  private static boolean mayBeDate(String text) {
    return text.length() >= 8 && (text.charAt(4) == '-' || text.charAt(4) == '/');
  }

  /** Whether the text is a date that starts with its year. */
  public static boolean isDate(String text) {
    return mayBeDate(text) && DATE.matcher(text).matches();
  }

  /** A whole number as it is written without ".0". Other text stays as it is. */
  public static String withoutPointZero(String text) {
    return text.endsWith(".0") && !Double.isNaN(Decimals.plain(text))
        ? text.substring(0, text.length() - 2)
        : text;
  }

  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 127) {
        return false;
      }
    }
    return true;
  }

  private static String date(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return text;
    }
    String fraction = requireNonNullElse(date.group(8), "");
    String day = date.group(1) + "-" + twoDigits(date, 3) + "-" + twoDigits(date, 4);
    String clock = twoDigits(date, 5) + ":" + twoDigits(date, 6) + ":" + twoDigits(date, 7);
    String zone = requireNonNullElse(date.group(9), "");
    String time = clock + (fraction.isEmpty() ? "" : "." + fraction) + zone;
    return time.equals("00:00:00") ? day : day + " " + time;
  }

  private static String twoDigits(Matcher date, int group) {
    String digits = requireNonNullElse(date.group(group), "00");
    return digits.length() == 1 ? "0" + digits : digits;
  }
}
