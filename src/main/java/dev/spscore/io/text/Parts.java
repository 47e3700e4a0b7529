package dev.spscore.io.text;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads delimited files as one table. Folders named {@code column=value} add columns, as in Spark.
 */
final class Parts {
  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPE = Pattern.compile("%([0-7]\\p{XDigit})");

  private final InputFile folder;
  private final Wanted wanted;
  private final int files;
  private final List<InputFile> filled;
  private final List<String> names;

  Parts(InputFile folder, List<InputFile> members, Wanted wanted) {
    this.folder = folder;
    this.wanted = wanted;
    files = members.size();
    filled = Lists.filter(members, file -> !file.signature().isBlank() || !file.head().isBlank());
    if (filled.isEmpty()) {
      throw folder.fault("its files are empty.");
    }
    names = new Delimited(filled.get(0), wanted).header().names();
  }

  /** Each part's layout. Empty if some part must be read from its start. */
  Optional<Map<InputFile, TextLayout>> layouts(Notes notes) {
    Map<InputFile, TextLayout> layouts = new LinkedHashMap<>();
    List<String> order = List.of();
    for (InputFile file : filled) {
      Delimited text = new Delimited(file, wanted);
      Header header =
          isHeadless(text, notes) ? new Header(text.preamble(), names, false) : text.header();
      if (text.breaksLines()) {
        return Optional.empty();
      }
      Map<String, String> added = folderColumns(file);
      List<String> all = Lists.concat(header.columns(), added.keySet());
      order = layouts.isEmpty() ? all : order;
      requireSameColumns(file.path(), all, filled.get(0).path(), order);
      layouts.put(file, text.layout(header, folder.path(), added, order, notes));
    }
    if (files > 1) {
      notes.add(summary() + ".");
    }
    return Optional.of(layouts);
  }

  Table read(Notes notes) {
    List<Notes> own = Lists.of(filled.size(), at -> new Notes());
    IntStream each = IntStream.range(0, filled.size());
    List<Table> tables =
        (folder.storage() instanceof LocalStorage ? each.parallel() : each)
            .mapToObj(at -> part(filled.get(at), own.get(at)))
            .flatMap(Optional::stream)
            .toList();
    if (tables.isEmpty()) {
      throw folder.fault("there are no rows below its files' headers.");
    }
    notes.add(summary() + ", in the order of their names.");
    own.forEach(part -> notes.addAll(part.list()));
    return joined(tables);
  }

  private String summary() {
    return "Read %s in %s as the parts of one table"
        .formatted(Text.count(files, "file"), folder.path());
  }

  /** Whether a part lacks a header. Refuses a part with other columns than the first part. */
  private boolean isHeadless(Delimited text, Notes notes) {
    List<String> own = text.header().names();
    // Only the first part has a header if the parts were cut from one file.
    boolean headless =
        Collections.disjoint(own, Lists.filter(names, name -> !name.isEmpty()))
            && own.size() == names.size()
            && own.stream().anyMatch(Decimals::isNumber);
    if (headless) {
      notes.add(
          "Some parts in " + folder.path() + " have no header, and were given that of the first.");
    } else if (!own.stream().sorted().toList().equals(names.stream().sorted().toList())) {
      throw folder.fault(
          "its files are not the parts of one table: %s has the columns %s, and the first has %s. Name one file, in an archive with --sheet."
              .formatted(text.file().name(), Text.examples(own), Text.examples(names)));
    }
    return headless;
  }

  private Optional<Table> part(InputFile file, Notes notes) {
    Delimited text = new Delimited(file, wanted);
    boolean headless = isHeadless(text, notes);
    if (!headless && text.head().size() == 1) {
      return Optional.empty();
    }
    Table table = headless ? text.withoutHeader(names, notes) : text.table(notes);
    for (Map.Entry<String, String> column : folderColumns(file).entrySet()) {
      table = table.with(column.getKey(), TextColumn.repeating(column.getValue(), table.rows()));
    }
    return Optional.of(table);
  }

  private Map<String, String> folderColumns(InputFile file) {
    Map<String, String> columns = new LinkedHashMap<>();
    String[] steps = file.path().substring(folder.path().length()).split("/", -1);
    for (String step : Arrays.asList(steps).subList(0, steps.length - 1)) {
      String[] pair = step.split("=", 2);
      if (pair.length == 2 && !names.contains(pair[0])) {
        String value = ESCAPE.matcher(pair[1]).replaceAll(Parts::unescaped);
        columns.put(pair[0], value.equals(NO_VALUE) ? "" : value);
      }
    }
    return columns;
  }

  private static String unescaped(MatchResult escape) {
    return Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)));
  }

  private void requireSameColumns(String file, List<String> own, String first, List<String> all) {
    if (!Set.copyOf(own).equals(Set.copyOf(all))) {
      throw folder.fault(file + " and " + first + " lie in folders that name different columns.");
    }
  }

  private Table joined(List<Table> tables) {
    Table first = tables.get(0);
    int[] starts = new int[tables.size() + 1];
    for (int t = 0; t < tables.size(); t++) {
      Table table = tables.get(t);
      requireSameColumns(table.source(), table.names(), first.source(), first.names());
      starts[t + 1] = starts[t] + table.rows();
    }
    Map<Integer, Column> columns = new HashMap<>();
    for (int j : first.columns().keySet()) {
      String name = first.names().get(j);
      if (wanted.includes(name)) {
        List<TextColumn> pieces = new ArrayList<>();
        for (Table table : tables) {
          int position = table.names().equals(first.names()) ? j : table.names().indexOf(name);
          pieces.add((TextColumn) table.column(position));
        }
        columns.put(j, TextColumn.joined(pieces));
      }
    }
    // Keep only the parts' places and names, so that their own columns can be freed.
    List<IntFunction<String>> places = Lists.map(tables, Table::place);
    List<String> sources =
        Lists.map(
            tables,
            table -> table.source().substring(folder.path().length()).replaceFirst("^/", ""));
    IntFunction<String> place =
        row -> {
          int part = Indices.rangeOf(starts, row);
          return places.get(part).apply(row - starts[part]) + " of " + sources.get(part);
        };
    return new Table(folder.path(), first.names(), columns, starts[tables.size()], place, true);
  }
}
