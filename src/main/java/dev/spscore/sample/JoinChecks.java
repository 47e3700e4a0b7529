package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import dev.spscore.option.Match;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a pairing of weights and data that the files themselves contradict.
 *
 * @param unitOfLabel the pairing
 */
record JoinChecks(Links links, Units units, int[] unitOfLabel, Notes notes) {
  /** Nothing is refused that the user asked for with {@code match}. */
  void run(@Nullable Match match) {
    if (match == Match.POSITION) {
      return;
    }
    String declared = links.idColumn();
    if (!declared.isEmpty() && isInData(declared) && !declared.equalsIgnoreCase(units.id())) {
      String said = links.source() + " says that its ids are the column " + Text.quote(declared);
      if (units.id() == null) {
        checkRows(declared, said);
      } else {
        checkOtherId(declared, units.id(), said, match == Match.ID);
      }
    }
    if (match == null) {
      links.attributes().ifPresent(this::checkSharedColumns);
    }
  }

  private boolean isInData(String name) {
    return units.table().names().stream().filter(name::equalsIgnoreCase).count() == 1;
  }

  /** Reads the data again, and finds each unit's first row among them. */
  private Map.Entry<Table, int[]> read(List<String> names) {
    Table table =
        units
            .source()
            .read(
                Wanted.of(Stream.ofNullable(units.id()).toList(), false).andAnyOf(names),
                new Notes());
    Units again = Units.of(units.source(), table, units.id());
    int[] firstRows = again.firstRows(row -> true);
    return Map.entry(
        table,
        Indices.of(units.count(), unit -> firstRows[again.labels().find(units.labels(), unit)]));
  }

  /** A cell as an id, alike for 01001, 1001 and 1001.0. */
  private static String key(String text) {
    return text.matches("\\d+(\\.0*)?")
        ? text.replaceFirst("\\.0*$", "").replaceFirst("^0+(?=\\d)", "")
        : text;
  }

  private List<String> keysInData(Map.Entry<Table, int[]> data, String name) {
    Column column = data.getKey().column(name);
    return Lists.of(data.getValue(), row -> key(column.text(row)));
  }

  private boolean agree(List<String> ofUnits, IntFunction<String> ofLabel) {
    return IntStream.range(0, unitOfLabel.length)
        .allMatch(
            label ->
                unitOfLabel[label] < 0
                    || ofUnits.get(unitOfLabel[label]).equals(ofLabel.apply(label)));
  }

  private String labelKey(int label) {
    return key(links.labels().text(label));
  }

  private void checkRows(String name, String said) {
    if (!agree(keysInData(read(List.of(name)), name), this::labelKey)) {
      throw new InputException(
          "%s, which does not follow the rows of %s. Give --id %s, or --match position if the weights follow the rows."
              .formatted(said, units.table().source(), name));
    }
  }

  private void checkOtherId(String name, String id, String said, boolean insisted) {
    List<String> keys = keysInData(read(List.of(name)), name);
    if (agree(keys, this::labelKey)) {
      return;
    }
    Set<String> labels =
        IntStream.range(0, unitOfLabel.length).mapToObj(this::labelKey).collect(Collectors.toSet());
    long matched = Arrays.stream(unitOfLabel).filter(unit -> unit >= 0).count();
    if (!insisted && keys.stream().distinct().filter(labels::contains).count() >= matched) {
      throw new InputException(
          "%s, which pairs them with other rows of %s than %s does. Give --id %s, or add --match id if %s is right."
              .formatted(said, units.table().source(), Text.quote(id), name, Text.quote(id)));
    }
    notes.add(said + ", but they were matched to " + Text.quote(id) + ". Check --id.");
  }

  /** Two tables that hold the same unique values in different orders are not row for row. */
  private void checkSharedColumns(Table theirs) {
    List<String> shared =
        theirs.columns().entrySet().stream()
            .filter(column -> !(column.getValue() instanceof GeometryColumn))
            .map(Map.Entry::getKey)
            .sorted()
            .map(theirs.names()::get)
            .filter(
                name ->
                    !name.isEmpty()
                        && isInData(name)
                        && theirs.names().stream().filter(name::equalsIgnoreCase).count() == 1)
            .toList();
    if (shared.isEmpty()) {
      return;
    }
    Map.Entry<Table, int[]> data = read(shared);
    for (String name : shared) {
      if (data.getKey()
          .columns()
          .containsKey(Table.position(links.source(), data.getKey().names(), name))) {
        List<String> keys = keysInData(data, name);
        Column column = theirs.column(name);
        Set<String> own =
            IntStream.range(0, theirs.rows())
                .mapToObj(row -> key(column.text(row)))
                .collect(Collectors.toSet());
        boolean identifies =
            own.size() == theirs.rows()
                && 2 * keys.stream().distinct().filter(own::contains).count() > own.size();
        if (identifies
            && IntStream.range(0, unitOfLabel.length)
                .anyMatch(
                    label ->
                        own.contains(keys.get(unitOfLabel[label]))
                            && !keys.get(unitOfLabel[label]).equals(key(column.text(label))))) {
          throw new InputException(
              "%s and %s share the column %s, but in different orders. Join them on it with --id %s, or give --match position if they do agree row for row."
                  .formatted(links.source(), units.table().source(), Text.quote(name), name));
        }
      }
    }
  }
}
