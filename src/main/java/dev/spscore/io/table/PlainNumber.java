package dev.spscore.io.table;

/**
 * Scans a decimal number whose text can be written again from its digits and its form (sign, mark
 * and number of decimals), and whose value one division gives. The scanner holds the last number
 * that it read.
 */
public final class PlainNumber {
  // A form is NONE, or the number of decimals with these flags.
  public static final byte NONE = -1;
  static final int DECIMALS = 31;
  static final int COMMA = 32;
  static final int MINUS = 64;
  static final int MOST_DIGITS = 18;
  private static final long EXACT_BELOW = 1L << 53;

  public long digits;
  public byte form;

  /**
   * Scans digits with at most a sign and a decimal mark that is not the separator, and returns
   * where they end.
   */
  public int scan(char[] text, int from, int limit, char separator) {
    // Signs come at random, so a branch on them would often be mispredicted.
    int minus = from < limit ? ((text[from] ^ '-') - 1) >>> 31 : 0;
    int first = from + minus;
    digits = 0;
    int markAt = takeDigits(text, first, limit);
    int end = markAt;
    int mark = 0;
    if (markAt < limit
        && (text[markAt] == '.' || text[markAt] == ',')
        && text[markAt] != separator) {
      end = takeDigits(text, markAt + 1, limit);
      mark =
          end == markAt + 1 || digits >= EXACT_BELOW
              ? NONE
              : (end - markAt - 1) | (text[markAt] == ',' ? COMMA : 0);
    }
    boolean plain =
        markAt > first && end - first <= MOST_DIGITS && (markAt == first + 1 || text[first] != '0');
    form = plain ? (byte) (mark | minus * MINUS) : NONE;
    return end;
  }

  private int takeDigits(char[] text, int from, int limit) {
    long value = digits;
    int at = from;
    while (at < limit && (char) (text[at] - '0') <= 9) {
      value = 10 * value + (text[at++] - '0');
    }
    digits = value;
    return at;
  }
}
