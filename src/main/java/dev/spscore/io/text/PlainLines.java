package dev.spscore.io.text;

import dev.spscore.io.table.PlainNumber;
import dev.spscore.io.table.TextColumn;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.stream.IntStream;

/**
 * Splits delimited text without making a string of each cell, as long as its lines are plain: a
 * cell has no quotes, or just one at each end. From the first other line on, a full parser must
 * take over.
 */
final class PlainLines {
  private static final int BUFFER = 1 << 16;
  private static final int MOST_CELLS = 1 << 10;

  private final Reader source;
  private final char separator;
  private final char[] buffer = new char[BUFFER];
  private final int[] starts = new int[MOST_CELLS];
  private final int[] ends = new int[MOST_CELLS];
  private final byte[] forms = new byte[MOST_CELLS];
  private final long[] digits = new long[MOST_CELLS];
  private final PlainNumber number = new PlainNumber();
  private int position;
  private int limit;
  private int width;

  /** The source's lines must end in \n. */
  PlainLines(Reader source, char separator) {
    this.source = source;
    this.separator = separator;
  }

  /** Moves to the next line; false if there is none, or it is not plain. */
  boolean next() throws IOException {
    // With spaces as separators no line is plain, since an empty cell may be a mere gap.
    while (separator != ' ') {
      int end = split();
      if (end != limit) {
        position = end < 0 ? position : end + 1;
        return end >= 0;
      }
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      limit -= position;
      position = 0;
      int read = limit == BUFFER ? -1 : source.read(buffer, limit, BUFFER - limit);
      if (read < 0) {
        return false;
      }
      limit += read;
    }
    return false;
  }

  /**
   * Splits the next line, and returns where it ends: the limit if it is unfinished, or −1 if it is
   * not plain.
   */
  private int split() {
    int at = position;
    for (width = 0; width < MOST_CELLS; at++) {
      int end = number.scan(buffer, at, limit, separator);
      if (number.form != PlainNumber.NONE
          && end < limit
          && (buffer[end] == separator || buffer[end] == '\n')) {
        starts[width] = at;
        ends[width] = end;
        forms[width] = number.form;
        digits[width] = number.digits;
        at = end;
      } else {
        at = takeText(at);
        if (at < 0 || at == limit) {
          return at;
        }
      }
      width++;
      if (buffer[at] != separator) {
        return buffer[at] == '\n' ? at : -1;
      }
    }
    return -1;
  }

  /** Returns where the cell ends, or −1 if a quote in it is not closed. */
  private int takeText(int from) {
    int at = from;
    boolean quoted = at < limit && buffer[at] == '"';
    int start = quoted ? ++at : at;
    char stop = quoted ? '"' : separator;
    while (at < limit && buffer[at] != stop && buffer[at] != '\n' && buffer[at] != '"') {
      at++;
    }
    int end = at;
    if (quoted && at < limit && buffer[at++] != '"') {
      return -1;
    }
    while (!quoted && start < end && buffer[start] <= ' ') {
      start++;
    }
    while (!quoted && start < end && buffer[end - 1] <= ' ') {
      end--;
    }
    starts[width] = start;
    ends[width] = end;
    forms[width] = PlainNumber.NONE;
    return at;
  }

  /**
   * Whether the line is plainly data: it has {@code cells} cells, and the first is neither empty,
   * nor a comment, nor the start of a header.
   */
  boolean isOrdinary(int cells, String headerStart) {
    int length = ends[0] - starts[0];
    if (width != cells || length == 0) {
      return false;
    }
    char first = buffer[starts[0]];
    return first != '#'
        && !Character.isWhitespace(first)
        && !(length == headerStart.length()
            && first == headerStart.charAt(0)
            && cell(0).equals(headerStart));
  }

  /** Adds the line's cells at the given positions to the columns. */
  void addTo(TextColumn[] columns, int[] positions) {
    for (int c = 0; c < columns.length; c++) {
      int at = positions[c];
      if (forms[at] == PlainNumber.NONE) {
        columns[c].add(buffer, starts[at], ends[at]);
      } else {
        columns[c].add(forms[at], digits[at]);
      }
    }
  }

  private String cell(int position) {
    return new String(buffer, starts[position], ends[position] - starts[position]);
  }

  String[] cells() {
    return IntStream.range(0, width).mapToObj(this::cell).toArray(String[]::new);
  }

  /** The text from the first line that was not split. */
  Reader rest() throws IOException {
    PushbackReader rest = new PushbackReader(source, Math.max(1, limit - position));
    rest.unread(buffer, position, limit - position);
    return rest;
  }
}
