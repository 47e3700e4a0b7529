package dev.spscore.io.stata;

import dev.spscore.io.InputFile;
import dev.spscore.io.Limits;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.UnmarkedText;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Reads a Stata data set. Labelled values stay numbers, and their labels name a factor's levels.
 */
public final class StataFile {
  private final InputFile file;
  private final StataInput in;
  private final StataHeader header;
  private final Map<Integer, StataVariable> kept = new TreeMap<>();
  private final Map<String, Map<Integer, String>> labelSets = new HashMap<>();

  private StataFile(InputFile file, InputStream bytes) throws IOException {
    this.file = file;
    in = new StataInput(bytes);
    header = StataHeader.read(in);
  }

  public static boolean is(String signature) {
    return signature.startsWith("<stata_dta>") || signature.matches("(?s)[f-s][\\x01\\x02]\\x01.*");
  }

  public static Table read(InputFile file, Wanted wanted, Notes notes) {
    return file.readBytes(bytes -> new StataFile(file, bytes).table(wanted, notes));
  }

  private Table table(Wanted wanted, Notes notes) throws IOException {
    List<String> rawNames = Lists.map(header.variables(), StataHeader.Variable::name);
    List<String> names = Lists.map(rawNames, decoder(rawNames, notes));
    readRows(names, wanted);
    if (header.isTagged()) {
      readLongTexts();
    }
    readLabels();
    Map<Integer, Column> columns = new HashMap<>();
    kept.forEach((j, variable) -> columns.put(j, column(j, variable, notes)));
    List<String> labelled =
        kept.keySet().stream()
            .filter(j -> columns.get(j) instanceof LabelledColumn)
            .map(j -> Text.quote(names.get(j)))
            .toList();
    if (!labelled.isEmpty()) {
      notes.add(
          "In %s, variables with value labels are read as their numbers, as in Stata: %s. In a formula, factor() makes categories of them."
              .formatted(file.path(), Text.examples(labelled)));
    }
    return Table.numbered(file, "observation", names, columns, header.rows());
  }

  private void readRows(List<String> names, Wanted wanted) throws IOException {
    int width = 0;
    for (int j = 0; j < header.variables().size(); j++) {
      StataHeader.Variable variable = header.variables().get(j);
      if (wanted.includes(names.get(j))) {
        if (variable.type() == StataHeader.Type.ALIAS) {
          throw file.fault(
              Text.quote(names.get(j))
                  + " is an alias of a variable in another frame, and this file does not hold its values. In Stata, run frunalias and save the file again.");
        }
        kept.put(j, new StataVariable(variable, width, header.version()));
      }
      width += variable.width();
    }
    int batch = Math.max(1, (1 << 16) / Math.max(1, width));
    for (int done = 0; done < header.rows(); done += batch) {
      ByteBuffer rows = in.bytes((long) width * Math.min(batch, header.rows() - done));
      for (StataVariable variable : kept.values()) {
        for (int start = 0; start < rows.limit(); start += width) {
          variable.add(rows, start);
        }
      }
    }
  }

  private void readLongTexts() throws IOException {
    in.expect("</data><strls>");
    boolean needed = kept.values().stream().anyMatch(StataVariable::isLongText);
    Map<Long, String> texts = new HashMap<>();
    while (in.takes("GSO")) {
      long reference =
          StataVariable.reference(in.unsigned(4), in.unsigned(header.version() == 117 ? 4 : 8));
      in.skip(1);
      long length = in.unsigned(4);
      if (!needed) {
        in.skip(length);
      } else if (length > Limits.LINE_LENGTH) {
        throw file.fault(Limits.longCell());
      } else {
        texts.put(reference, in.text((int) length));
      }
    }
    in.expect("</strls><value_labels>");
    for (StataVariable variable : kept.values()) {
      variable.resolve(texts);
    }
  }

  private void readLabels() throws IOException {
    while (header.isTagged() ? in.takes("<lbl>") : !in.isAtEnd()) {
      long length = in.unsigned(4);
      String name = in.text(StataHeader.nameWidth(header.version()));
      in.skip(3);
      labelSets.put(name, labels(in.bytes(length)));
      in.expect(header.isTagged() ? "</lbl>" : "");
    }
    in.expect(header.isTagged() ? "</value_labels></stata_dta>" : "");
  }

  /**
   * Parses a table of value labels: a count and a length, each label's offset, each label's value,
   * and then the labels' text.
   */
  private static Map<Integer, String> labels(ByteBuffer table) throws IOException {
    int count = table.limit() < 8 ? -1 : table.getInt(0);
    if (count < 0 || 8 + 8L * count > table.limit()) {
      throw StataInput.damaged();
    }
    Map<Integer, String> labels = new HashMap<>();
    for (int i = 0; i < count; i++) {
      long at = 8 + 8L * count + Integer.toUnsignedLong(table.getInt(8 + 4 * i));
      if (at > table.limit()) {
        throw StataInput.damaged();
      }
      // Cut labels short: they may overlap, and so fill far more memory than the file does.
      labels.put(
          table.getInt(8 + 4 * (count + i)),
          StataInput.text(table, (int) at, Math.min(240, table.limit() - (int) at)));
    }
    return labels;
  }

  private Column column(int position, StataVariable variable, Notes notes) {
    if (!variable.isNumeric()) {
      TextColumn column = TextColumn.typed(file.options().markOr('.'));
      variable.texts().stream().map(decoder(variable.texts(), notes)).forEach(column::add);
      return column;
    }
    Map<Integer, String> raw =
        labelSets.getOrDefault(header.variables().get(position).labelSet(), Map.of());
    UnaryOperator<String> decoder = decoder(raw.values(), notes);
    Map<String, String> labels = new HashMap<>();
    raw.forEach((code, label) -> labels.put(code.toString(), decoder.apply(label)));
    return labels.isEmpty() ? variable.numbers() : new LabelledColumn(variable.numbers(), labels);
  }

  /**
   * Chooses how to decode the texts. Formats before 118 do not name their encoding, and later ones
   * are not always UTF-8.
   */
  private UnaryOperator<String> decoder(Collection<String> texts, Notes notes) {
    UnmarkedText found = new UnmarkedText();
    texts.forEach(found::inspect);
    if (found.isAscii()) {
      return text -> text;
    }
    Optional<Charset> named = file.options().charset();
    Charset charset =
        found.isUtf8() && (named.isEmpty() || header.version() >= 118)
            ? StandardCharsets.UTF_8
            : named.orElse(InputFile.WESTERN);
    if (named.isEmpty() && !found.isUtf8()) {
      notes.add(InputFile.readAsWestern(file.path()));
    }
    return text -> new String(text.getBytes(StandardCharsets.ISO_8859_1), charset);
  }
}
