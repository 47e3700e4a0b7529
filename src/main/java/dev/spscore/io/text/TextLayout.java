package dev.spscore.io.text;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one delimited file is laid out, so that any run of its lines can be read by itself.
 *
 * @param encoding the encoding that the user named; null to try UTF-8 and then Windows-1252
 * @param above the rows down to the file's header, which may come again anywhere
 * @param names the names of the file's own columns
 * @param constants the columns that the file's folders add
 * @param order the names of the whole table's columns
 */
public record TextLayout(
    String source,
    @Nullable String encoding,
    char separator,
    char mark,
    List<List<String>> above,
    List<String> names,
    Map<String, String> constants,
    List<String> order)
    implements Serializable {
  /** Reads whole lines, each ending in \n. */
  public Table read(byte[] bytes, Wanted wanted, Findings findings) {
    return read(
        decode(bytes, findings).replace("\ufeff", "").replace("\u001a", ""), wanted, findings);
  }

  private String decode(byte[] bytes, Findings findings) {
    try {
      return (encoding == null ? StandardCharsets.UTF_8 : InputFile.named(encoding))
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString();
    } catch (CharacterCodingException e) {
      if (encoding != null) {
        throw new InputException(
            source + ": the text is not valid " + encoding + ". Name its encoding with --encoding.",
            e);
      }
      findings.note(InputFile.readAsWestern(source));
      return new String(bytes, InputFile.WESTERN);
    }
  }

  public Table read(String lines, Wanted wanted, Findings findings) {
    int[] positions = Indices.where(names.size(), j -> wanted.includes(names.get(j)));
    TextColumn[] cells =
        Arrays.stream(positions).mapToObj(j -> new TextColumn(mark)).toArray(TextColumn[]::new);
    int[] rows = {0};
    List<String> footer = new ArrayList<>();
    Delimited.parseLines(
        lines,
        separator,
        (line, number) -> {
          boolean ordinary = footer.isEmpty() && line.isOrdinary(names.size(), "");
          for (int i = 0; ordinary && i < above.size(); i++) {
            ordinary = line.isOrdinary(names.size(), above.get(i).get(0));
          }
          if (ordinary) {
            line.addTo(cells, positions);
            rows[0]++;
          }
          return ordinary;
        },
        row -> {
          if (isData(row, footer, findings)) {
            for (int c = 0; c < cells.length; c++) {
              cells[c].add(row[positions[c]]);
            }
            rows[0]++;
          }
        });
    Map<Integer, Column> columns = new HashMap<>();
    for (int c = 0; c < cells.length; c++) {
      String name = names.get(positions[c]);
      columns.put(
          order.get(positions[c]).equals(name) ? positions[c] : order.indexOf(name), cells[c]);
    }
    constants.forEach(
        (name, value) -> columns.put(order.indexOf(name), TextColumn.repeating(value, rows[0])));
    return new Table(source, order, columns, rows[0], row -> "a row", false);
  }

  /**
   * Whether a row is data. Words alone on a line go to the footer, below which there may be no
   * data.
   */
  private boolean isData(String[] row, List<String> footer, Findings findings) {
    for (List<String> other : above) {
      if (row[0].equals(other.get(0)) && other.equals(Arrays.asList(row))) {
        return false;
      }
    }
    boolean fits = row.length >= names.size();
    for (int j = 0; j < row.length; j++) {
      if (row[j].indexOf('\n') >= 0) {
        throw new InputException(
            "%s: a quote is still open at the end of the line with %s. Close it; if cells do hold line breaks, save the table as Parquet."
                .formatted(source, Text.quote(row[j].lines().findFirst().orElse(""))));
      }
      fits &= j < names.size() || row[j].isBlank();
    }
    if (fits && !Rows.isComment(row, names.size())) {
      if (!footer.isEmpty()) {
        throw wrongWidth(footer.get(0));
      }
      return true;
    }
    if (!Rows.isRemark(row)) {
      throw wrongWidth(row);
    }
    if (!row[0].startsWith("#")) {
      footer.add(row[0]);
    }
    findings.remark(row[0]);
    return false;
  }

  private InputException wrongWidth(String... row) {
    String line = Text.quote(String.join(String.valueOf(separator), row));
    return new InputException(
        source + ": the line " + line + " has " + TableBuilder.misfit(row.length, names.size()));
  }
}
