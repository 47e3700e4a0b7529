package dev.spscore.io;

import java.util.regex.Pattern;

/** Writes CSV cells so that a spreadsheet shows text as text and never runs it as a formula. */
public final class CsvText {
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\t\r]");

  private CsvText() {}

  public static String cell(String text) {
    String safe = needsGuard(text) ? "'" + text : text;
    return safe.chars().anyMatch(c -> ",;|\"\n\r\t #".indexOf(c) >= 0) ? quoted(safe) : safe;
  }

  /** The text in double quotes, with any double quotes inside it doubled. */
  public static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /** The text as it was before {@link #cell} guarded it. */
  public static String unguard(String text) {
    return text.startsWith("'") && needsGuard(text.substring(1)) ? text.substring(1) : text;
  }

  private static boolean needsGuard(String text) {
    return FORMULA.matcher(text).lookingAt() && Double.isNaN(Decimals.plain(text));
  }
}
