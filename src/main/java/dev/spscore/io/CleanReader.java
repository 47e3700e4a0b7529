package dev.spscore.io;

import java.io.IOException;
import java.io.Reader;
import java.util.Optional;

/**
 * Ends every line with \n, drops byte-order marks, and refuses binary data and text that exceeds
 * the {@link LineLimits}.
 */
final class CleanReader extends Reader {
  private static final char END_OF_DOS_FILE = 0x1a;
  private static final char BYTE_ORDER_MARK = 0xfeff;

  private final Reader source;
  private final InputFile file;
  private final LineLimits limits = new LineLimits();
  private long line = 1;
  private long lineLength;
  private int returns;

  CleanReader(Reader source, InputFile file) {
    this.source = source;
    this.file = file;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int kept = 0;
    while (kept == 0 && length > 0) {
      int read = source.read(buffer, offset, length);
      if (read < 0) {
        return read;
      }
      kept = clean(buffer, offset, offset + read) - offset;
    }
    return kept;
  }

  private int clean(char[] buffer, int from, int to) {
    int out = from;
    int lineStart = from;
    int pending = returns;
    for (int i = from; i < to; i++) {
      int end = endOfOrdinary(buffer, i, to);
      if (out < i) {
        System.arraycopy(buffer, i, buffer, out, end - i);
      }
      out += end - i;
      pending = end > i ? 0 : pending;
      i = end;
      char c = i < to ? buffer[i] : BYTE_ORDER_MARK;
      if (c == '\r' || c == '\n') {
        if (c == '\r' || pending == 0) {
          countLine(buffer, lineStart, out);
          buffer[out++] = '\n';
          line++;
        }
        pending = c == '\r' ? 1 : 0;
        lineStart = out;
        lineLength = 0;
      } else if (c == 0) {
        throw file.fault(line, "this is not a text file.");
      } else if (c != BYTE_ORDER_MARK && c != END_OF_DOS_FILE) {
        buffer[out++] = c;
        pending = 0;
      }
    }
    returns = pending;
    lineLength += out - lineStart;
    refuse(LineLimits.ofLength(lineLength));
    return out;
  }

  private static int endOfOrdinary(char[] buffer, int from, int to) {
    for (int at = from; at < to; at++) {
      if ((char) (buffer[at] - ' ') >= BYTE_ORDER_MARK - ' ') {
        return at;
      }
    }
    return to;
  }

  /**
   * Counts a finished line against the limits. The range is the whole line, unless the line began
   * in an earlier read.
   */
  private void countLine(char[] buffer, int from, int to) {
    int first = from;
    while (first < to && LineLimits.isFiller(buffer[first])) {
      first++;
    }
    refuse(limits.count(lineLength + to - from, first == to));
  }

  private void refuse(Optional<String> excess) {
    if (excess.isPresent() && !file.extension().endsWith("json")) {
      throw file.fault(line, excess.get());
    }
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
