package dev.spscore.io.text;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Gathers the rows under a header into columns. It accounts for every row that is not data. */
final class TableBuilder implements Rows.Receiver, Delimited.Shortcut {
  private final InputFile file;
  private final String noun;
  private final Header header;
  private final int width;
  private final int[] positions;
  private final TextColumn[] columns;
  // The rows that are not on the line right after the previous row, and their line numbers.
  private final IntStream.Builder jumps = IntStream.builder();
  private final LongStream.Builder lines = LongStream.builder();
  private long lastLine = -1;
  private int rows;
  private final List<String> remarks = new ArrayList<>();
  private int seen;
  private int repeatedHeaders;
  private String[] headerRow = {""};
  private long footerLine;

  /**
   * {@code noun} is what messages call a row; {@code mark} is the file's decimal mark, if known.
   */
  TableBuilder(Rows source, String noun, Header header, char mark) {
    file = source.file;
    this.noun = noun;
    this.header = header;
    width = header.columns().size();
    positions = Indices.where(width, j -> header.includes(j, source.wanted));
    columns =
        Arrays.stream(positions).mapToObj(j -> new TextColumn(mark)).toArray(TextColumn[]::new);
  }

  @Override
  public boolean take(PlainLines line, long number) {
    boolean ordinary =
        seen > header.index() && footerLine == 0 && line.isOrdinary(width, headerRow[0]);
    if (ordinary) {
      line.addTo(columns, positions);
      count(number);
    }
    return ordinary;
  }

  /** Takes each row that is not blank, from the top of the file. */
  @Override
  public void accept(String[] row, long line, IntPredicate isNumber) {
    if (seen++ < header.end()) {
      headerRow = row;
      return;
    }
    if (row[0].equals(headerRow[0]) && Arrays.equals(row, headerRow)) {
      repeatedHeaders++;
      return;
    }
    if (row.length < width || Rows.isComment(row, width)) {
      skipRemark(row, line);
      return;
    }
    if (footerLine > 0) {
      throw wrongWidth(footerLine, 1);
    }
    for (int j = header.names().size(); j < row.length; j++) {
      if (!row[j].isBlank()) {
        throw wrongWidth(line, row.length);
      }
    }
    for (int c = 0; c < columns.length; c++) {
      columns[c].add(row[positions[c]], isNumber.test(positions[c]));
    }
    count(line);
  }

  private void count(long line) {
    if (line != lastLine + 1) {
      jumps.add(rows);
      lines.add(line);
    }
    lastLine = line;
    rows++;
  }

  // A comment may stand anywhere; other words alone on a line only below the table.
  private void skipRemark(String[] row, long line) {
    if (!Rows.isRemark(row)) {
      throw wrongWidth(line, row.length);
    }
    footerLine = row[0].startsWith("#") || footerLine > 0 ? footerLine : line;
    remarks.add(noun + " " + line + " " + Text.quote(row[0]));
  }

  private InputException wrongWidth(long line, int count) {
    return file.fault(line, (count == 1 ? "there is " : "there are ") + misfit(count, width));
  }

  /**
   * The end of a message about a row with {@code count} cells, where the header has {@code width}.
   */
  static String misfit(int count, int width) {
    return "%s, but the header has %s. Check the separators and quotes on that line, and that the file is whole."
        .formatted(Text.count(count, "field"), width);
  }

  Table build(Notes notes) {
    if (rows == 0) {
      throw file.fault("there are no rows below the header.");
    }
    header.noteSkipped(noun, file.path(), notes);
    if (repeatedHeaders > 0) {
      notes.add(
          "Skipped %s of the header in %s."
              .formatted(Text.count(repeatedHeaders, "repetition"), file.path()));
    }
    if (!remarks.isEmpty()) {
      notes.add("Skipped as remarks in " + file.path() + ": " + Text.examples(remarks) + ".");
    }
    Map<Integer, Column> read = new HashMap<>();
    for (int c = 0; c < columns.length; c++) {
      read.put(positions[c], columns[c]);
    }
    String rowNoun = noun;
    int[] firstRows = jumps.build().toArray();
    long[] firstLines = lines.build().toArray();
    IntFunction<String> place =
        row -> {
          int run = Indices.rangeOf(firstRows, row);
          return rowNoun + " " + (firstLines[run] + row - firstRows[run]);
        };
    return new Table(file.path(), header.columns(), read, rows, place, true);
  }
}
