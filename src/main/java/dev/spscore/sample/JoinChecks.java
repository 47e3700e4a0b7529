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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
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
  /** Runs the checks, but refuses no pairing that the user asked for with {@code match}. */
  void run(@Nullable Match match) {
    if (match == Match.POSITION) {
      return;
    }
    String declared = links.idColumn();
    if (isOnceIn(units.table(), declared) && !declared.equalsIgnoreCase(units.id())) {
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

  private static boolean isOnceIn(Table table, String name) {
    return !name.isEmpty() && table.names().stream().filter(name::equalsIgnoreCase).count() == 1;
  }

  /** Further columns of the data, read for a check, and each unit's first row in that table. */
  private record Reread(Table table, int[] rowOfUnit) {
    List<String> keys(String name) {
      Column column = table.column(name);
      return Lists.of(rowOfUnit, row -> key(column.text(row)));
    }
  }

  private Reread read(List<String> names) {
    Wanted wanted = Wanted.of(Stream.ofNullable(units.id()).toList(), false).andAnyOf(names);
    Table table = units.data().read(wanted, new Notes());
    Units again = Units.of(units.data(), table, units.id());
    int[] firstRows = again.firstRows(row -> true);
    IntUnaryOperator row = unit -> firstRows[again.labels().find(units.labels(), unit)];
    return new Reread(table, Indices.of(units.count(), row));
  }

  /** A cell as an id, alike for 01001, 1001 and 1001.0. */
  private static String key(String text) {
    return text.matches("\\d+(\\.0*)?")
        ? text.replaceFirst("\\.0*$", "").replaceFirst("^0+(?=\\d)", "")
        : text;
  }

  /**
   * Whether each matched label of the weights equals the key of the unit that it is paired with.
   */
  private boolean agree(List<String> keys) {
    return IntStream.range(0, unitOfLabel.length)
        .filter(label -> unitOfLabel[label] >= 0)
        .allMatch(label -> keys.get(unitOfLabel[label]).equals(labelKey(label)));
  }

  private String labelKey(int label) {
    return key(links.labels().text(label));
  }

  private void checkRows(String name, String said) {
    if (!agree(read(List.of(name)).keys(name))) {
      throw new InputException(
          "%s, which does not follow the rows of %s. Give --id %s, or --match position if the weights follow the rows."
              .formatted(said, units.source(), name));
    }
  }

  private void checkOtherId(String name, String id, String said, boolean insisted) {
    List<String> keys = read(List.of(name)).keys(name);
    if (agree(keys)) {
      return;
    }
    Set<String> labels = new HashSet<>(Lists.of(unitOfLabel.length, this::labelKey));
    long matched = Join.matched(unitOfLabel);
    if (!insisted && keys.stream().distinct().filter(labels::contains).count() >= matched) {
      throw new InputException(
          "%s, which pairs them with other rows of %s than %s does. Give --id %s, or add --match id if %s is right."
              .formatted(said, units.source(), Text.quote(id), name, Text.quote(id)));
    }
    notes.add(said + ", but they were matched to " + Text.quote(id) + ". Check --id.");
  }

  /**
   * Refuses a pairing by position if both tables hold the same unique values in different orders.
   */
  private void checkSharedColumns(Table theirs) {
    List<String> shared = new ArrayList<>();
    for (int position : new TreeSet<>(theirs.columns().keySet())) {
      String name = theirs.names().get(position);
      if (isOnceIn(units.table(), name)
          && isOnceIn(theirs, name)
          && !(theirs.columns().get(position) instanceof GeometryColumn)) {
        shared.add(name);
      }
    }
    if (shared.isEmpty()) {
      return;
    }
    Reread data = read(shared);
    for (String name : shared) {
      int position = Table.position(links.source(), data.table.names(), name);
      if (data.table.columns().containsKey(position)
          && isReordered(data.keys(name), theirs.column(name))) {
        throw new InputException(
            "%s and %s share the column %s, but in different orders. Join them on it with --id %s, or give --match position if they do agree row for row."
                .formatted(links.source(), units.source(), Text.quote(name), name));
      }
    }
  }

  /**
   * Whether the source's column identifies its units, and would pair them differently with the
   * data's units.
   */
  private boolean isReordered(List<String> keys, Column theirs) {
    Set<String> own =
        IntStream.range(0, theirs.size())
            .mapToObj(row -> key(theirs.text(row)))
            .collect(Collectors.toSet());
    IntPredicate moved =
        label ->
            own.contains(keys.get(unitOfLabel[label]))
                && !keys.get(unitOfLabel[label]).equals(key(theirs.text(label)));
    return own.size() == theirs.size()
        && 2 * keys.stream().distinct().filter(own::contains).count() > own.size()
        && IntStream.range(0, unitOfLabel.length).anyMatch(moved);
  }
}
