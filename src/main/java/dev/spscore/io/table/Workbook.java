package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.Storage;
import dev.spscore.io.ZipArchive;
import dev.spscore.support.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** A sheet of an Excel workbook. */
final class Workbook implements Rows {
  private final InputFile file;
  private final Sheet sheet;
  private final int margin;
  private final int width;
  private final List<String[]> head;

  /** The named sheet, or the first whose header has the most of the wanted columns. */
  Workbook(InputFile file, ZipArchive archive, Wanted wanted, Notes notes) {
    this.file = file;
    // The workbook is in memory, and holds nothing that needs closing.
    List<Sheet> sheets =
        guarded(() -> new ReadableWorkbook(archive.verified().packed()).getSheets().toList());
    sheet = Choice.among(file, "sheet", sheets, Sheet::getName, each -> score(each, wanted), notes);
    List<String[]> first = firstRows(sheet);
    if (first.isEmpty()) {
      throw file.fault("the sheet " + Text.quote(sheet.getName()) + " is empty.");
    }
    IntSummaryStatistics filled =
        first.stream()
            .filter(row -> Header.filled(row) > 1)
            .flatMapToInt(Workbook::filled)
            .summaryStatistics();
    margin = filled.getCount() == 0 ? 0 : filled.getMin();
    width = filled.getCount() == 0 ? 1 : filled.getMax() + 1 - margin;
    head = first.stream().map(this::framed).filter(row -> Header.filled(row) > 0).toList();
  }

  private <T> T guarded(Callable<T> reading) {
    try {
      return reading.call();
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      throw Storage.failure(
          "read", file.path(), new IOException("it is not a readable xlsx workbook", e));
    }
  }

  private long score(Sheet candidate, Wanted wanted) {
    List<String[]> first = firstRows(candidate);
    return first.isEmpty()
        ? -1
        : Header.find(first, wanted, false).names().stream().filter(wanted::named).count();
  }

  private List<String[]> firstRows(Sheet source) {
    return guarded(
        () -> {
          try (Stream<Row> rows = source.openStream()) {
            return rows.map(row -> cells(row, row.getCellCount()))
                .filter(row -> Header.filled(row) > 0)
                .limit(2L * Header.SEARCHED_ROWS)
                .toList();
          }
        });
  }

  private static IntStream filled(String[] row) {
    return IntStream.range(0, row.length).filter(j -> !row[j].isBlank());
  }

  /**
   * Without the blank columns at its left, and as wide as the others, as a line of text would be.
   */
  private String[] framed(String[] row) {
    int end = Math.max(margin + width, filled(row).max().orElse(0) + 1);
    return IntStream.range(margin, end)
        .mapToObj(j -> j < row.length ? row[j] : "")
        .toArray(String[]::new);
  }

  @Override
  public InputFile file() {
    return file;
  }

  @Override
  public List<String[]> head() {
    return head;
  }

  @Override
  public char decimalMark() {
    return file.options().markOr('.');
  }

  private <R> R feed(R receiver, BiConsumer<Row, String[]> action) {
    return guarded(
        () -> {
          try (Stream<Row> rows = sheet.openStream()) {
            rows.forEach(
                row -> {
                  String[] cells = cells(row, row.getCellCount());
                  if (Header.filled(cells) > 0) {
                    action.accept(row, cells);
                  }
                });
          }
          return receiver;
        });
  }

  @Override
  public <R extends Receiver> R read(Notes notes, Supplier<R> receivers) {
    R receiver = receivers.get();
    return feed(
        receiver,
        (row, cells) -> {
          String[] framed = framed(cells);
          if (Header.filled(framed) > 0) {
            receiver.accept(
                framed, row.getRowNum(), j -> value(row, margin + j) instanceof BigDecimal);
          }
        });
  }

  @Override
  public Table table(Wanted wanted, Notes notes) {
    Header header = Header.find(firstRows(sheet), wanted, false);
    TableBuilder builder = new TableBuilder(file, "row", header, wanted, decimalMark());
    int named = header.names().size();
    // Cells are placed by column, so anything right of the header is outside the table.
    return feed(
            builder,
            (row, cells) ->
                builder.accept(
                    cells.length == named ? cells : cells(row, named),
                    row.getRowNum(),
                    j -> value(row, j) instanceof BigDecimal))
        .build(notes);
  }

  private static @Nullable Object value(Row row, int column) {
    Cell cell = column < row.getCellCount() ? row.getCell(column) : null;
    return cell == null ? null : cell.getValue() != null ? cell.getValue() : cell.getRawValue();
  }

  private static String[] cells(Row row, int count) {
    String[] cells = new String[count];
    for (int j = 0; j < count; j++) {
      Object value = value(row, j);
      if (value instanceof BigDecimal number) {
        cells[j] = Text.exact(number.doubleValue());
      } else if (value instanceof Boolean flag) {
        cells[j] = flag ? "TRUE" : "FALSE";
      } else {
        cells[j] = value == null ? "" : value.toString();
      }
    }
    return cells;
  }
}
