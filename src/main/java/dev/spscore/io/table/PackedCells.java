package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A column's cells, each exactly as it was written. A plain decimal number is held as its digits
 * and the place of its mark, which takes a third of the room and need not be parsed again.
 */
final class PackedCells implements Serializable {
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(PlainNumber.MOST_DIGITS + 1).toArray();

  private static final byte TEXT = PlainNumber.NONE;

  private static final int MOST_IN_A_PAGE = 1 << 16;
  private static final int BUCKET_BITS = 10;

  // Cells lie in pages, so that neither growing nor joining copies them. For each bucket of
  // 2^BUCKET_BITS rows, pageOfBucket has the page of its first row.
  private Page[] pages = new Page[1];
  private int[] starts = new int[2];
  private int[] pageOfBucket = new int[1];
  private int count;
  private int size;

  /**
   * A run of cells. Each has a form, as in {@link PlainNumber}, and a 64-bit word: a number's
   * digits, or where a text starts and ends.
   */
  private static final class Page implements Serializable {
    final byte[] forms;
    final int[] lower;

    /** The words' upper halves, unless they are all zero. */
    int @Nullable [] upper;

    char[] text = new char[0];
    int textLength;
    boolean hasText;
    int size;

    Page(int capacity) {
      forms = new byte[capacity];
      lower = new int[capacity];
    }

    long word(int at) {
      return (upper == null ? 0 : (long) upper[at] << Integer.SIZE)
          | Integer.toUnsignedLong(lower[at]);
    }

    void add(byte form, long word) {
      if (word >>> Integer.SIZE != 0) {
        upper = upper == null ? new int[lower.length] : upper;
        upper[size] = (int) (word >>> Integer.SIZE);
      }
      forms[size] = form;
      lower[size++] = (int) word;
    }
  }

  /** The parts' cells, one part after another. No more cells may be added. */
  static PackedCells joined(List<PackedCells> parts) {
    PackedCells all = new PackedCells();
    parts.stream()
        .flatMap(part -> Arrays.stream(part.pages, 0, part.count))
        .forEach(
            page -> {
              all.append(page);
              all.size += page.size;
            });
    return all;
  }

  private void append(Page page) {
    int end = (int) Math.min(Integer.MAX_VALUE, (long) size + page.forms.length);
    if (count == pages.length) {
      pages = Arrays.copyOf(pages, 2 * count);
      starts = Arrays.copyOf(starts, 2 * count + 1);
    }
    if (end >>> BUCKET_BITS >= pageOfBucket.length) {
      pageOfBucket = Arrays.copyOf(pageOfBucket, 2 * (end >>> BUCKET_BITS) + 1);
    }
    Arrays.fill(pageOfBucket, ((size - 1) >> BUCKET_BITS) + 1, (end >>> BUCKET_BITS) + 1, count);
    starts[count] = size;
    pages[count++] = page;
    starts[count] = end;
  }

  private int pageOf(int row) {
    int page = pageOfBucket[row >>> BUCKET_BITS];
    while (starts[page + 1] <= row) {
      page++;
    }
    return page;
  }

  private Page pageWithRoom() {
    if (size == starts[count]) {
      append(new Page(Math.min(MOST_IN_A_PAGE, size + 16)));
    }
    return pages[count - 1];
  }

  int size() {
    return size;
  }

  void add(char[] source, int from, int to) {
    PlainNumber number = new PlainNumber();
    if (number.scan(source, from, to, '\n') == to && number.form != TEXT) {
      add(number.form, number.digits);
      return;
    }
    Page page = pageWithRoom();
    long end = page.textLength + (long) (to - from);
    if (end > Integer.MAX_VALUE / 2) {
      throw new InputException(
          "Some rows of a column hold more than a billion characters, which is the limit.");
    }
    page.text = end > page.text.length ? Arrays.copyOf(page.text, (int) (end * 3 / 2)) : page.text;
    System.arraycopy(source, from, page.text, page.textLength, to - from);
    add(TEXT, (long) page.textLength << Integer.SIZE | end);
    page.textLength = (int) end;
    page.hasText = true;
  }

  /** Adds a cell that is given by its form and its word, as {@link Page} holds them. */
  void add(byte form, long word) {
    pageWithRoom().add(form, word);
    size++;
  }

  PackedCells pick(int[] rows) {
    PackedCells some = new PackedCells();
    for (int row : rows) {
      if (isPlainNumber(row)) {
        some.add(form(row), word(row));
      } else {
        some.add(pages[pageOf(row)].text, start(row), (int) word(row));
      }
    }
    return some;
  }

  private byte form(int row) {
    int page = pageOf(row);
    return pages[page].forms[row - starts[page]];
  }

  private long word(int row) {
    int page = pageOf(row);
    return pages[page].word(row - starts[page]);
  }

  /**
   * Whether the cell is held as a number. A cell held as text may be a number too, such as 1e5 or
   * 007.
   */
  boolean isPlainNumber(int row) {
    return form(row) != TEXT;
  }

  /** The cell's value if it is a whole number without a sign or a mark; otherwise negative. */
  long wholeNumber(int row) {
    int page = pageOf(row);
    int at = row - starts[page];
    return pages[page].forms[at] == 0 ? pages[page].word(at) : -1;
  }

  /** The cells that are held as text and satisfy the condition. */
  BitSet textsWhere(IntPredicate condition) {
    BitSet chosen = new BitSet();
    for (int page = 0; page < count; page++) {
      for (int at = 0; pages[page].hasText && at < pages[page].size; at++) {
        if (pages[page].forms[at] == TEXT && condition.test(starts[page] + at)) {
          chosen.set(starts[page] + at);
        }
      }
    }
    return chosen;
  }

  boolean isEmpty(int row) {
    return form(row) == TEXT && length(row) == 0;
  }

  /** The length of a cell that is held as text. */
  int length(int row) {
    return (int) word(row) - start(row);
  }

  private int start(int row) {
    return (int) (word(row) >>> Integer.SIZE);
  }

  private char mark(int row) {
    return (form(row) & PlainNumber.COMMA) == 0 ? '.' : ',';
  }

  String text(int row) {
    if (form(row) == TEXT) {
      return new String(pages[pageOf(row)].text, start(row), length(row));
    }
    StringBuilder written = new StringBuilder().append(word(row));
    int decimals = form(row) & PlainNumber.DECIMALS;
    if (decimals > 0) {
      written.insert(0, "0".repeat(Math.max(0, decimals + 1 - written.length())));
      written.insert(written.length() - decimals, mark(row));
    }
    return ((form(row) & PlainNumber.MINUS) == 0 ? written : written.insert(0, '-')).toString();
  }

  /** The number that {@link Decimals#plain} would read from the cell's text. */
  double value(int row, char mark) {
    int page = pageOf(row);
    byte form = pages[page].forms[row - starts[page]];
    if (form == TEXT) {
      return Decimals.plain(pages[page].text, start(row), (int) word(row), mark);
    }
    int decimals = form & PlainNumber.DECIMALS;
    if (decimals > 0 && mark != ((form & PlainNumber.COMMA) == 0 ? '.' : ',')) {
      return Double.NaN;
    }
    // Both numbers are exact, or the divisor is one, so the result is correctly rounded.
    return pages[page].word(row - starts[page])
        / POWERS_OF_TEN[decimals]
        * (1 - (form & PlainNumber.MINUS) / (PlainNumber.MINUS / 2));
  }
}
