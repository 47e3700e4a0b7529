package dev.spscore.io.table;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Cells that may or may not have a header: delimited text, or a sheet. */
public interface Rows {
  /** Receives a row that is not blank. */
  @FunctionalInterface
  interface Receiver {
    /**
     * Takes the next.
     *
     * @param line where it ends
     * @param isNumber which cells the source holds as numbers, written here with a decimal point
     */
    void accept(String[] row, long line, IntPredicate isNumber);
  }

  InputFile file();

  /** The first rows that are not blank. */
  List<String[]> head();

  /** The decimal mark of its text; zero if that is open. */
  char decimalMark();

  /** Gives every row to a new receiver, and returns it. */
  <R extends Receiver> R read(Notes notes, Supplier<R> receivers);

  /** The table under its header. */
  Table table(Wanted wanted, Notes notes);

  /**
   * Whether a row is a comment in a table of that width. One that fills the table and holds a
   * number is data, whose first cell is a label such as "# 1".
   */
  static boolean isComment(String[] row, int width) {
    return row[0].equals("#")
        || (row[0].startsWith("# ")
            && !(row.length >= width
                && Header.filled(row) > 1
                && Header.filled(row) <= width
                && Arrays.stream(row)
                    .anyMatch(cell -> Decimals.isNumber(cell.replaceFirst("^# ", "").strip()))));
  }

  /** The number of cells that most of its first rows have. */
  default int usualWidth() {
    return Header.usual(head().stream().mapToInt(row -> row.length));
  }

  /** How many rows at the top hold only a title or a comment. */
  default int preamble() {
    return (int)
        head().stream()
            .takeWhile(
                row ->
                    isComment(row, usualWidth())
                        || (Header.filled(row) == 1
                            && Arrays.stream(row).noneMatch(Decimals::isNumber)))
            .count();
  }

  /** The table of a file that has no header. */
  default Table withoutHeader(List<String> names, Wanted wanted, Notes notes) {
    int skipped = names.size() > 1 ? preamble() : 0;
    return read(
            notes,
            () ->
                new TableBuilder(
                    file(), "line", new Header(skipped, names, false), wanted, decimalMark()))
        .build(notes);
  }
}
