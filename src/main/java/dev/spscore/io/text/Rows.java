package dev.spscore.io.text;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Cells that may or may not have a header: delimited text, or a sheet. */
public abstract class Rows {
  final InputFile file;
  final Wanted wanted;

  /** Receives a row that is not blank. */
  @FunctionalInterface
  public interface Receiver {
    /**
     * Takes the next row.
     *
     * @param line the line on which the row ends
     * @param isNumber which cells the source holds as numbers, written here with a decimal point
     */
    void accept(String[] row, long line, IntPredicate isNumber);
  }

  Rows(InputFile file, Wanted wanted) {
    this.file = file;
    this.wanted = wanted;
  }

  public InputFile file() {
    return file;
  }

  /** The first rows that are not blank. */
  public abstract List<String[]> head();

  /** The decimal mark of the cells' text; zero if it is undecided. */
  public abstract char decimalMark();

  /** Gives every row to a new receiver, and returns the receiver. */
  public abstract <R extends Receiver> R read(Notes notes, Supplier<R> receivers);

  /** The table under its header. */
  public abstract Table table(Notes notes);

  /** The table of a file that has no header. */
  public Table withoutHeader(List<String> names, Notes notes) {
    return under(new Header(names.size() > 1 ? preamble() : 0, names, false), decimalMark(), notes);
  }

  Table under(Header header, char mark, Notes notes) {
    return read(notes, () -> new TableBuilder(this, "line", header, mark)).build(notes);
  }

  /** How many of the row's cells are not blank. */
  public static int filled(String[] row) {
    int count = 0;
    for (String cell : row) {
      count += cell.isBlank() ? 0 : 1;
    }
    return count;
  }

  /**
   * Whether a row is a comment in a table of the given width. A row that fills the table and holds
   * a number is data, whose first cell is a label such as "# 1".
   */
  static boolean isComment(String[] row, int width) {
    if (!row[0].startsWith("# ")) {
      return row[0].equals("#");
    }
    boolean fills = row.length >= width && filled(row) > 1 && filled(row) <= width;
    return !fills
        || Arrays.stream(row)
            .noneMatch(cell -> Decimals.isNumber(cell.replaceFirst("^# ", "").strip()));
  }

  /** Whether a row that is not data may be skipped: it is a comment, or words alone on a line. */
  static boolean isRemark(String[] row) {
    return row[0].startsWith("#") || (filled(row) <= 1 && !Decimals.isNumber(row[0].strip()));
  }

  private static boolean isTitle(String[] row) {
    return filled(row) == 1 && Arrays.stream(row).noneMatch(Decimals::isNumber);
  }

  /** How many rows at the top hold only a title or a comment. */
  int preamble() {
    int width = Header.usual(head(), row -> row.length);
    return (int) head().stream().takeWhile(row -> isComment(row, width) || isTitle(row)).count();
  }

  /** The first rows without the title and comments. */
  public List<String[]> content() {
    int width = Header.usual(head(), row -> row.length);
    return head().stream().skip(preamble()).filter(row -> !isComment(row, width)).toList();
  }
}
