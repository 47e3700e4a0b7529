package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A column's cells, each exactly as it was written. A plain decimal number is held as its digits
 * and the place of its mark, which takes half the room and need not be parsed again.
 */
final class PackedCells implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_DIGITS = 18;
  private static final long EXACT_BELOW = 1L << 53;
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(MOST_DIGITS + 1).toArray();

  // A form is TEXT, or the number of decimals with these flags.
  private static final byte TEXT = -1;
  private static final int DECIMALS = 31;
  private static final int COMMA = 32;
  private static final int MINUS = 64;

  private byte[] forms;

  /** A number's digits, or where a text starts and ends, in the upper and the lower half. */
  private long[] words;

  private char[] text = new char[64];
  private int textLength;
  private int size;

  PackedCells(int capacity) {
    forms = new byte[capacity];
    words = new long[capacity];
  }

  /** The parts' cells, one part after another. */
  static PackedCells joined(List<PackedCells> parts) {
    PackedCells all = new PackedCells(parts.stream().mapToInt(PackedCells::size).sum());
    all.reserve(parts.stream().mapToLong(part -> part.textLength).sum());
    for (PackedCells part : parts) {
      long shift = span(all.textLength, all.textLength);
      System.arraycopy(part.text, 0, all.text, all.textLength, part.textLength);
      System.arraycopy(part.forms, 0, all.forms, all.size, part.size);
      for (int row = 0; row < part.size; row++) {
        all.words[all.size + row] = part.words[row] + (part.forms[row] == TEXT ? shift : 0);
      }
      all.textLength += part.textLength;
      all.size += part.size;
    }
    return all;
  }

  private static long span(int from, int to) {
    return (long) from << Integer.SIZE | to;
  }

  private void reserve(long characters) {
    if (characters > Integer.MAX_VALUE - 8) {
      throw new InputException(
          "A column holds more than a billion characters, which is the limit.");
    }
    text = Arrays.copyOf(text, (int) characters);
  }

  int size() {
    return size;
  }

  void add(char[] source, int from, int to) {
    if (size == forms.length) {
      forms = Arrays.copyOf(forms, size + size / 2 + 16);
      words = Arrays.copyOf(words, forms.length);
    }
    if (!addedAsNumber(source, from, to)) {
      if (textLength + (long) (to - from) > text.length) {
        reserve((textLength + (long) (to - from)) * 3 / 2);
      }
      System.arraycopy(source, from, text, textLength, to - from);
      forms[size] = TEXT;
      words[size] = span(textLength, textLength + to - from);
      textLength += to - from;
    }
    size++;
  }

  /** Takes only what {@link #text} can write again, and whose value one division gives. */
  private boolean addedAsNumber(char[] source, int from, int to) {
    int first = from < to && source[from] == '-' ? from + 1 : from;
    if (first == to || to - first > MOST_DIGITS) {
      return false;
    }
    long digits = 0;
    int markAt = to;
    for (int at = first; at < to; at++) {
      int digit = source[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if ((source[at] == '.' || source[at] == ',') && markAt == to) {
        markAt = at;
      } else {
        return false;
      }
    }
    if (markAt == first
        || markAt == to - 1
        || (source[first] == '0' && markAt > first + 1)
        || (markAt < to && digits >= EXACT_BELOW)) {
      return false;
    }
    int mark = markAt == to ? 0 : (to - 1 - markAt) | (source[markAt] == ',' ? COMMA : 0);
    forms[size] = (byte) (mark | (first > from ? MINUS : 0));
    words[size] = digits;
    return true;
  }

  /** Whether it is held as a number. Text may be one too, such as 1e5 or 007. */
  boolean isPlainNumber(int row) {
    return forms[row] != TEXT;
  }

  /** Its value if it is a whole number without a sign or a mark; otherwise negative. */
  long wholeNumber(int row) {
    return forms[row] == 0 ? words[row] : -1;
  }

  boolean isEmpty(int row) {
    return forms[row] == TEXT && length(row) == 0;
  }

  /** Of a cell that is held as text. */
  int length(int row) {
    return (int) words[row] - start(row);
  }

  private int start(int row) {
    return (int) (words[row] >>> Integer.SIZE);
  }

  private char mark(int row) {
    return (forms[row] & COMMA) == 0 ? '.' : ',';
  }

  String text(int row) {
    if (forms[row] == TEXT) {
      return new String(text, start(row), length(row));
    }
    StringBuilder written = new StringBuilder().append(words[row]);
    int decimals = forms[row] & DECIMALS;
    if (decimals > 0) {
      written.insert(0, "0".repeat(Math.max(0, decimals + 1 - written.length())));
      written.insert(written.length() - decimals, mark(row));
    }
    return ((forms[row] & MINUS) == 0 ? written : written.insert(0, '-')).toString();
  }

  /** What {@link Decimals#plain} makes of its text. */
  double value(int row, char mark) {
    if (forms[row] == TEXT) {
      return Decimals.plain(text, start(row), (int) words[row], mark);
    }
    int decimals = forms[row] & DECIMALS;
    if (decimals > 0 && mark != mark(row)) {
      return Double.NaN;
    }
    // Both numbers are exact, or the divisor is one, so the result is correctly rounded.
    double value = words[row] / POWERS_OF_TEN[decimals];
    return (forms[row] & MINUS) == 0 ? value : -value;
  }
}
