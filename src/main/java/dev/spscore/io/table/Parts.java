package dev.spscore.io.table;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads delimited files as one table. Folders named {@code column=value} add columns, as in Spark.
 */
final class Parts {
  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private final InputFile folder;
  private final Wanted wanted;
  private final List<String> names;

  private Parts(InputFile folder, InputFile first, Wanted wanted) {
    this.folder = folder;
    this.wanted = wanted;
    names = Header.find(new Delimited(first, wanted).head(), wanted, true).names();
  }

  private static List<InputFile> filled(InputFile folder, List<InputFile> files) {
    List<InputFile> filled =
        Lists.filter(files, file -> !file.signature().isBlank() || !file.head().isBlank());
    if (filled.isEmpty()) {
      throw folder.fault("its files are empty.");
    }
    return filled;
  }

  /** Each part's layout. Empty if some part must be read from its start. */
  static Optional<Map<InputFile, TextLayout>> layouts(
      InputFile folder, List<InputFile> files, Wanted wanted, Notes notes) {
    List<InputFile> filled = filled(folder, files);
    Parts parts = new Parts(folder, filled.get(0), wanted);
    Map<InputFile, TextLayout> layouts = new LinkedHashMap<>();
    List<String> order = List.of();
    for (InputFile file : filled) {
      Delimited text = new Delimited(file, wanted);
      Header header =
          parts.isHeadless(text, notes)
              ? new Header(text.preamble(), parts.names, false)
              : Header.find(text.head(), wanted, true);
      Optional<TextLayout> layout = text.layout(header, wanted, notes);
      if (layout.isEmpty()) {
        return Optional.empty();
      }
      Map<String, String> added = parts.folderColumns(file);
      List<String> all = Lists.concat(layout.get().names(), added.keySet());
      order = layouts.isEmpty() ? all : order;
      if (!Set.copyOf(all).equals(Set.copyOf(order))) {
        throw parts.otherFolders(file.path(), filled.get(0).path());
      }
      layouts.put(file, layout.get().asPartOf(folder.path(), added, order));
    }
    if (files.size() > 1) {
      notes.add(
          "Read %s in %s as the parts of one table."
              .formatted(Text.count(files.size(), "file"), folder.path()));
    }
    return Optional.of(layouts);
  }

  static Table read(InputFile folder, List<InputFile> files, Wanted wanted, Notes notes) {
    List<InputFile> filled = filled(folder, files);
    Parts parts = new Parts(folder, filled.get(0), wanted);
    List<Map.Entry<Optional<Table>, Notes>> read =
        (folder.storage() instanceof LocalStorage ? filled.parallelStream() : filled.stream())
            .map(
                file -> {
                  Notes own = new Notes();
                  return Map.entry(parts.part(file, own), own);
                })
            .toList();
    List<Table> tables = read.stream().flatMap(part -> part.getKey().stream()).toList();
    if (tables.isEmpty()) {
      throw folder.fault("there are no rows below its files' headers.");
    }
    notes.add(
        "Read %s in %s as the parts of one table, in the order of their names."
            .formatted(Text.count(files.size(), "file"), folder.path()));
    read.forEach(part -> notes.addAll(part.getValue().list()));
    return parts.joined(tables);
  }

  /** Refuses a part with other columns than the first. */
  private boolean isHeadless(Delimited text, Notes notes) {
    List<String> own = Header.find(text.head(), wanted, true).names();
    // Only the first part has a header if they were cut from one file.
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
    return Optional.of(
        withFolderColumns(
            headless ? text.withoutHeader(names, wanted, notes) : text.table(wanted, notes), file));
  }

  private Table withFolderColumns(Table table, InputFile file) {
    Table wider = table;
    for (Map.Entry<String, String> column : folderColumns(file).entrySet()) {
      wider = wider.with(column.getKey(), TextColumn.repeating(column.getValue(), table.rows()));
    }
    return wider;
  }

  private Map<String, String> folderColumns(InputFile file) {
    Map<String, String> columns = new LinkedHashMap<>();
    String[] steps = file.path().substring(folder.path().length()).split("/", -1);
    for (String step : Arrays.asList(steps).subList(0, steps.length - 1)) {
      String[] pair = step.split("=", 2);
      if (pair.length == 2 && !names.contains(pair[0])) {
        String value =
            Pattern.compile("%([0-7]\\p{XDigit})")
                .matcher(pair[1])
                .replaceAll(
                    code ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(code.group(1), 16))));
        columns.put(pair[0], value.equals(NO_VALUE) ? "" : value);
      }
    }
    return columns;
  }

  private InputException otherFolders(String file, String first) {
    return folder.fault(file + " and " + first + " lie in folders that name different columns.");
  }

  private Table joined(List<Table> tables) {
    Table first = tables.get(0);
    int[] starts = new int[tables.size() + 1];
    for (int t = 0; t < tables.size(); t++) {
      if (!Set.copyOf(tables.get(t).names()).equals(Set.copyOf(first.names()))) {
        throw otherFolders(tables.get(t).source(), first.source());
      }
      starts[t + 1] = starts[t] + tables.get(t).rows();
    }
    Map<Integer, Column> columns = new HashMap<>();
    for (int j : first.columns().keySet()) {
      String name = first.names().get(j);
      if (wanted.includes(name)) {
        columns.put(
            j,
            TextColumn.joined(
                Lists.map(
                    tables,
                    table ->
                        (TextColumn)
                            requireNonNull(
                                table
                                    .columns()
                                    .get(
                                        table.names().equals(first.names())
                                            ? j
                                            : table.names().indexOf(name))))));
      }
    }
    // The parts' own columns are let go.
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
