package dev.spscore.io.weights;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Labels;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;

/** Reads a file as lines of words. A word in double quotes may hold spaces and doubled quotes. */
final class Tokens {
  private final Reader reader;
  private final InputFile file;
  private char[] buffer = new char[1 << 16];
  private int[] bounds = new int[64];
  private int next;
  private int limit;
  private int count;
  private long line;
  private boolean ended;

  Tokens(Reader reader, InputFile file) {
    this.reader = reader;
    this.file = file;
  }

  /** Parses the file's text as words. */
  static <T> T read(InputFile file, Notes notes, InputFile.Parser<Tokens, T> parser) {
    return file.readText(notes, reader -> parser.parse(new Tokens(reader, file)));
  }

  /** Moves to the next line that has words; false at the end of the file. */
  boolean nextLine() throws IOException {
    count = 0;
    while (count == 0) {
      int end = findLineEnd();
      if (end < 0) {
        return false;
      }
      line++;
      split(next, end);
      next = Math.min(limit, end + 1);
    }
    return true;
  }

  /** Moves to the next line, which must be there. */
  void requireLine(String expected) throws IOException {
    if (!nextLine()) {
      throw file.fault(
          line == 0
              ? "the file is empty."
              : "the file ends at line %s, before %s. It may be cut short."
                  .formatted(line, expected));
    }
  }

  private int findLineEnd() throws IOException {
    int at = next;
    while (true) {
      for (; at < limit; at++) {
        if (buffer[at] == '\n') {
          return at;
        }
      }
      if (ended) {
        return next < limit ? limit : -1;
      }
      if (next > 0) {
        System.arraycopy(buffer, next, buffer, 0, limit - next);
        limit -= next;
        next = 0;
      } else if (limit == buffer.length) {
        buffer = Arrays.copyOf(buffer, 2 * limit);
      }
      at = limit;
      int read = reader.read(buffer, limit, buffer.length - limit);
      ended = read < 0;
      limit += Math.max(0, read);
    }
  }

  private void split(int from, int to) {
    char[] text = buffer;
    for (int at = from; at < to; at++) {
      if (!isGap(text[at])) {
        if (2 * count == bounds.length) {
          bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * count] = at;
        if (text[at] == '"') {
          at = unquote(at, to);
        } else {
          while (at < to && !isGap(text[at])) {
            at++;
          }
          bounds[2 * count + 1] = at;
        }
        count++;
      }
    }
  }

  /** Whether the character separates words: a space, a control character or the no-break space. */
  static boolean isGap(int c) {
    return c <= ' ' || c == 0xa0;
  }

  /** Rewrites the quoted word in place, and returns where its closing quote was. */
  private int unquote(int start, int to) {
    int out = start;
    for (int at = start + 1; at < to; at++) {
      if (buffer[at] == '"' && (at + 1 == to || buffer[++at] != '"')) {
        bounds[2 * count + 1] = out;
        return at;
      }
      buffer[out++] = buffer[at];
    }
    // Stray quotes in a comment or title are harmless; in an id they will fail to match.
    bounds[2 * count + 1] = out;
    return to;
  }

  /** The number of words on the current line. */
  int count() {
    return count;
  }

  String word(int index) {
    return new String(buffer, bounds[2 * index], bounds[2 * index + 1] - bounds[2 * index]);
  }

  List<String> words() {
    return Lists.of(count, this::word);
  }

  boolean isComment() {
    return word(0).equals("#");
  }

  boolean startsWith(char c) {
    return buffer[bounds[0]] == c;
  }

  int label(int index, Labels labels) {
    return labels.add(buffer, bounds[2 * index], bounds[2 * index + 1]);
  }

  /** The word's value, or NaN. Words are split at spaces, so a comma can only be a decimal mark. */
  double numberOrNaN(int index) {
    double value = Decimals.plain(buffer, bounds[2 * index], bounds[2 * index + 1], '.');
    return Double.isNaN(value)
        ? Decimals.plain(buffer, bounds[2 * index], bounds[2 * index + 1], ',')
        : value;
  }

  /** A link's value. An infinite one is refused later, unless it is a self-link's. */
  double weight(int index) {
    double value = numberOrNaN(index);
    if (!Double.isFinite(value) && Decimals.isInfinity(word(index))) {
      return Double.POSITIVE_INFINITY;
    }
    if (!Double.isFinite(value)) {
      throw fault(Text.quote(word(index)) + " is not a finite number.");
    }
    return value;
  }

  /**
   * The word as a whole number from {@code least} to {@code most}; {@code what} names it in an
   * error.
   */
  int whole(int index, int least, int most, String what) {
    double value = numberOrNaN(index);
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw fault(
          "%s must be a whole number from %s to %s, but is %s."
              .formatted(what, least, Text.whole(most), Text.quote(word(index))));
    }
    return (int) value;
  }

  void requireCount(int expected, String what) {
    if (count != expected) {
      throw fault("expected " + what + ", but the line has " + Text.count(count, "field") + ".");
    }
  }

  /** The number of units in a GeoDa header: alone, or after a zero and before the layer's name. */
  int declaredUnits() {
    return whole(count == 1 ? 0 : 1, 1, Limits.UNITS, "the number of units");
  }

  /** The id column in a GeoDa header, which comes last, after the layer's name. */
  String declaredIdColumn() {
    return count > 3 ? word(count - 1) : "";
  }

  InputException fault(String problem) {
    return file.fault(line, problem);
  }
}
