package dev.spscore.io.text;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ZipArchive;
import dev.spscore.io.table.Choice;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A sheet of an Excel workbook. */
final class Workbook extends Rows {
  private final WorkbookXml book;
  private final WorkbookXml.Sheet sheet;
  private final int margin;
  private final int width;
  private final List<String[]> head;

  /**
   * Opens the named sheet, or else the first visible one whose header has the most wanted columns.
   */
  Workbook(InputFile file, Wanted wanted, Notes notes) {
    super(file, wanted);
    book = new WorkbookXml(file, ZipArchive.of(file).verified());
    sheet = Choice.among(file, "sheet", book.sheets(), WorkbookXml.Sheet::name, this::score, notes);
    List<String[]> first = firstRows(sheet);
    if (first.isEmpty()) {
      throw file.fault("the sheet " + Text.quote(sheet.name()) + " is empty.");
    }
    IntSummaryStatistics filled =
        first.stream()
            .filter(row -> filled(row) > 1)
            .flatMapToInt(Workbook::filledColumns)
            .summaryStatistics();
    margin = filled.getCount() == 0 ? 0 : filled.getMin();
    width = filled.getCount() == 0 ? 1 : filled.getMax() + 1 - margin;
    head = first.stream().map(this::framed).filter(row -> filled(row) > 0).toList();
  }

  /**
   * Scores a sheet by its wanted columns. A hidden sheet is often an old copy, so it wins only by
   * having more of them.
   */
  private long score(WorkbookXml.Sheet candidate) {
    List<String[]> first = firstRows(candidate);
    return first.isEmpty()
        ? -1
        : 2 * Header.find(first, wanted, false).countNamed(wanted) + (candidate.hidden() ? 0 : 1);
  }

  private List<String[]> firstRows(WorkbookXml.Sheet source) {
    List<String[]> first = new ArrayList<>();
    book.rows(
        source,
        row -> {
          if (filled(row.cells()) > 0) {
            first.add(row.cells());
          }
          return first.size() < 2 * Header.SEARCHED_ROWS;
        });
    return first;
  }

  private static IntStream filledColumns(String[] row) {
    return IntStream.range(0, row.length).filter(j -> !row[j].isBlank());
  }

  /**
   * A row without the sheet's blank left margin, and as wide as the other rows, as a line of text
   * would be.
   */
  private String[] framed(String[] row) {
    int end = Math.max(margin + width, filledColumns(row).max().orElse(0) + 1);
    return cut(row, margin, end);
  }

  @Override
  public List<String[]> head() {
    return head;
  }

  @Override
  public char decimalMark() {
    return file.options().markOr('.');
  }

  /**
   * Gives the consumer each row that is not blank, and reports formulas without values in the
   * columns in use.
   */
  private void feed(IntPredicate used, Notes notes, Consumer<WorkbookXml.Row> consumer) {
    Map<Integer, IntSummaryStatistics> uncomputed = new TreeMap<>();
    book.rows(
        sheet,
        row -> {
          for (int j : row.uncomputed().stream().filter(used).toArray()) {
            uncomputed.computeIfAbsent(j, key -> new IntSummaryStatistics()).accept(row.number());
          }
          if (filled(row.cells()) > 0) {
            consumer.accept(row);
          }
          return true;
        });
    uncomputed.forEach(
        (column, rows) -> {
          String problem =
              "column %s has %s without a stored value, from row %s on. Open the workbook in a spreadsheet program and save it, which computes them."
                  .formatted(column + 1, Text.count(rows.getCount(), "formula"), rows.getMin());
          // A single formula without a value is mostly a total below the table.
          if (rows.getCount() > 1) {
            throw file.fault(problem);
          }
          notes.add("In " + file.path() + ", " + problem);
        });
  }

  @Override
  public <R extends Receiver> R read(Notes notes, Supplier<R> receivers) {
    R receiver = receivers.get();
    feed(
        column -> true,
        notes,
        row -> {
          String[] framed = framed(row.cells());
          if (filled(framed) > 0) {
            receiver.accept(framed, row.number(), j -> row.numbers().get(margin + j));
          }
        });
    return receiver;
  }

  @Override
  public Table table(Notes notes) {
    Header header = Header.find(firstRows(sheet), wanted, false);
    TableBuilder builder = new TableBuilder(this, "row", header, decimalMark());
    int named = header.names().size();
    // Cells are placed by column, so anything right of the header is outside the table.
    feed(
        column -> header.includes(column, wanted),
        notes,
        row -> builder.accept(cut(row.cells(), 0, named), row.number(), row.numbers()::get));
    return builder.build(notes);
  }

  /** The cells from one column to before another, with empty ones where the row is shorter. */
  private static String[] cut(String[] row, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(j -> j < row.length ? row[j] : "")
        .toArray(String[]::new);
  }
}
