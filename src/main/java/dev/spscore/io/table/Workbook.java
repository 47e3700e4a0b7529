package dev.spscore.io.table;

import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;

/** Reads a sheet of an Excel workbook. */
final class Workbook {
  private Workbook() {}

  static Table read(InputFile file, Wanted wanted, Notes notes) {
    return file.readBytes(
        in -> {
          try (ReadableWorkbook book = new ReadableWorkbook(in)) {
            return read(
                file, choose(file, book.getSheets().toList(), wanted, notes), wanted, notes);
          } catch (InputException e) {
            throw e;
          } catch (RuntimeException e) {
            throw new IOException("it is not a readable xlsx workbook", e);
          }
        });
  }

  /** The named sheet, or the first whose header has the most of the wanted columns. */
  private static Sheet choose(InputFile file, List<Sheet> sheets, Wanted wanted, Notes notes)
      throws IOException {
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    String named = file.options().sheet();
    if (named != null) {
      if (!names.contains(named)) {
        throw file.fault(
            "there is no sheet " + Text.quote(named) + ". " + Names.hint(named, names));
      }
      return sheets.get(names.indexOf(named));
    }
    Sheet best = sheets.get(0);
    long mostNamed = -1;
    for (Sheet sheet : sheets) {
      List<String[]> head = head(sheet);
      long count =
          head.isEmpty()
              ? -1
              : Header.find(head, wanted, false).names().stream().filter(wanted::named).count();
      if (count > mostNamed) {
        mostNamed = count;
        best = sheet;
      }
    }
    if (sheets.size() > 1) {
      notes.add(
          "Read the sheet "
              + Text.quote(best.getName())
              + " of "
              + file.path()
              + ". Choose another with --sheet.");
    }
    return best;
  }

  private static List<String[]> head(Sheet sheet) throws IOException {
    try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
      return rows.map(row -> cells(row, row.getCellCount()))
          .filter(row -> Header.filled(row) > 0)
          .limit(2L * Header.SEARCHED_ROWS)
          .toList();
    }
  }

  private static Table read(InputFile file, Sheet sheet, Wanted wanted, Notes notes)
      throws IOException {
    List<String[]> head = head(sheet);
    if (head.isEmpty()) {
      throw file.fault("the sheet " + Text.quote(sheet.getName()) + " is empty.");
    }
    Header header = Header.find(head, wanted, false);
    TableBuilder builder =
        new TableBuilder(
            file, "row", header, wanted, requireNonNullElse(file.options().decimalMark(), '.'));
    try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
      // Cells are placed by column, so anything right of the header is outside the table.
      rows.forEach(
          row -> {
            if (Header.filled(cells(row, row.getCellCount())) > 0) {
              builder.accept(cells(row, header.names().size()), row.getRowNum());
            }
          });
    }
    return builder.build(notes);
  }

  private static String[] cells(org.dhatim.fastexcel.reader.Row row, int width) {
    String[] cells = new String[width];
    for (int j = 0; j < width; j++) {
      Cell cell = j < row.getCellCount() ? row.getCell(j) : null;
      Object value = cell == null ? null : cell.getValue();
      if (value instanceof BigDecimal number) {
        cells[j] = Text.exact(number.doubleValue());
      } else if (value instanceof Boolean flag) {
        cells[j] = flag ? "TRUE" : "FALSE";
      } else {
        cells[j] =
            value != null
                ? value.toString()
                : cell == null ? "" : requireNonNullElse(cell.getRawValue(), "");
      }
    }
    return cells;
  }
}
