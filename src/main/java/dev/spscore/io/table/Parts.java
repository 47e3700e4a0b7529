package dev.spscore.io.table;

import static java.util.Objects.requireNonNull;

import dev.spscore.io.Decimals;
import dev.spscore.io.InputFile;
import dev.spscore.io.LocalStorage;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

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

  static Table read(InputFile folder, List<InputFile> files, Wanted wanted, Notes notes) {
    List<InputFile> filled = files.stream().filter(file -> !file.signature().isBlank()).toList();
    if (filled.isEmpty()) {
      throw folder.fault("its files are empty.");
    }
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
        "Read "
            + Text.count(files.size(), "file")
            + " in "
            + folder.path()
            + " as the parts of one table, in the order of their names.");
    read.forEach(part -> notes.addAll(part.getValue().list()));
    return parts.joined(tables);
  }

  private Optional<Table> part(InputFile file, Notes notes) {
    Delimited text = new Delimited(file, wanted);
    List<String> own = Header.find(text.head(), wanted, true).names();
    // Only the first part has a header if they were cut from one file.
    boolean headless =
        Collections.disjoint(own, names.stream().filter(name -> !name.isEmpty()).toList())
            && own.size() == names.size()
            && own.stream().anyMatch(Decimals::isNumber);
    if (headless) {
      notes.add(
          "Some parts in " + folder.path() + " have no header, and were given that of the first.");
    } else if (!own.stream().sorted().toList().equals(names.stream().sorted().toList())) {
      throw folder.fault(
          "its files are not the parts of one table: "
              + file.name()
              + " has the columns "
              + Text.examples(own)
              + ", and the first has "
              + Text.examples(names)
              + ". Name one file, in an archive with --sheet.");
    }
    if (!headless && text.head().size() == 1) {
      return Optional.empty();
    }
    return Optional.of(
        withFolderColumns(
            headless ? text.withoutHeader(names, wanted, notes) : text.table(wanted, notes), file));
  }

  private Table withFolderColumns(Table table, InputFile file) {
    Table wider = table;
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
        TextColumn column = new TextColumn('.');
        IntStream.range(0, table.rows())
            .forEach(row -> column.add(value.equals(NO_VALUE) ? "" : value));
        wider = wider.with(pair[0], column);
      }
    }
    return wider;
  }

  private Table joined(List<Table> tables) {
    Table first = tables.get(0);
    int[] starts = new int[tables.size() + 1];
    for (int t = 0; t < tables.size(); t++) {
      if (!Set.copyOf(tables.get(t).names()).equals(Set.copyOf(first.names()))) {
        throw folder.fault(
            tables.get(t).source()
                + " and "
                + first.source()
                + " lie in folders that name different columns.");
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
                tables.stream()
                    .map(
                        table ->
                            (TextColumn)
                                requireNonNull(
                                    table
                                        .columns()
                                        .get(
                                            table.names().equals(first.names())
                                                ? j
                                                : table.names().indexOf(name))))
                    .toList()));
      }
    }
    // The parts' own columns are let go.
    List<IntFunction<String>> places = tables.stream().map(Table::place).toList();
    List<String> sources =
        tables.stream()
            .map(table -> table.source().substring(folder.path().length()).replaceFirst("^/", ""))
            .toList();
    IntFunction<String> place =
        row -> {
          int found = Arrays.binarySearch(starts, row);
          int part = found >= 0 ? found : -found - 2;
          return places.get(part).apply(row - starts[part]) + " of " + sources.get(part);
        };
    return new Table(folder.path(), first.names(), columns, starts[tables.size()], place, true);
  }
}
