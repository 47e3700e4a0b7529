package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.Table;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The units of a table. A unit's label is its number in order of first appearance.
 *
 * @param unitOfRow each row's unit, or −1 if it has no id
 * @param order the labels in unit order
 * @param id the id column; null if the rows are the units, labelled from one
 */
public record Units(
    TableSource data,
    Table table,
    Labels labels,
    int[] unitOfRow,
    int[] order,
    @Nullable String id) {

  /** Finds the units by the id column, or makes each row a unit if {@code id} is null. */
  static Units of(TableSource data, Table table, @Nullable String id) {
    int rows = table.rows();
    if (id == null) {
      int[] order = table.ordered() ? Indices.upTo(rows) : byContent(table);
      return new Units(data, table, Labels.counting(1, rows), Indices.upTo(rows), order, null);
    }
    Column column = table.column(id);
    Optional<Labels> distinct = column.distinctIntegers();
    if (distinct.isPresent()) {
      return new Units(data, table, distinct.get(), Indices.upTo(rows), distinct.get().order(), id);
    }
    Labels labels = new Labels();
    boolean numeric = column.looksNumeric();
    int[] unitOfRow = new int[rows];
    for (int row = 0; row < unitOfRow.length; row++) {
      // NA is also a region's code, so it is missing only among ids that are otherwise numbers.
      unitOfRow[row] = numeric && column.isMissing(row) ? -1 : column.label(row, labels);
    }
    return new Units(data, table, labels, unitOfRow, labels.order(), id);
  }

  // A DataFrame's row order is an accident, so without ids its rows are ordered by what they hold.
  private static int[] byContent(Table table) {
    Comparator<Integer> order =
        new TreeMap<>(table.columns())
            .values().stream().map(Units::byCell).reduce(Comparator::thenComparing).orElseThrow();
    return IntStream.range(0, table.rows()).boxed().sorted(order).mapToInt(row -> row).toArray();
  }

  private static Comparator<Integer> byCell(Column column) {
    return column instanceof NumberColumn numbers
        ? Comparator.comparingDouble(row -> numbers.values()[row])
        : Comparator.comparing(column::text);
  }

  BitSet withoutId() {
    return count() == unitOfRow.length
        ? new BitSet()
        : Indices.chosen(unitOfRow.length, row -> unitOfRow[row] < 0);
  }

  /** What the data are called. */
  String source() {
    return table.source();
  }

  boolean hasIds() {
    return id != null;
  }

  int count() {
    return labels.size();
  }

  /** A unit's id, or its place in the source, for messages. */
  String name(int unit) {
    return hasIds() ? Text.quote(labels.text(unit)) : table.place().apply(unit);
  }

  String names(int[] units) {
    return examples(units.length, at -> name(units[at]));
  }

  /** The names of the first few of {@code count} cases, and how many more there are. */
  static String examples(int count, IntFunction<String> name) {
    return Text.examples(Lists.of(Math.min(5, count), name), count);
  }

  /** Names a few rows, each with the earlier row of its unit. */
  String clashes(int[] rows, int[] firstRows) {
    IntFunction<String> place = table.place();
    return examples(
        rows.length,
        at -> {
          int unit = unitOfRow[rows[at]];
          return "%s (%s and %s)"
              .formatted(name(unit), place.apply(firstRows[unit]), place.apply(rows[at]));
        });
  }

  /** For each unit, its first row that satisfies the condition, or −1. */
  int[] firstRows(IntPredicate usable) {
    int[] first = new int[count()];
    Arrays.fill(first, -1);
    for (int row = unitOfRow.length - 1; row >= 0; row--) {
      if (unitOfRow[row] >= 0 && usable.test(row)) {
        first[unitOfRow[row]] = row;
      }
    }
    return first;
  }

  /** Refuses a unit whose usable rows disagree about something that belongs to the unit. */
  void requireSteady(IntPredicate usable, IntFunction<Object> value, String what, String advice) {
    if (count() == unitOfRow.length) {
      return;
    }
    int[] first = firstRows(usable);
    int[] changed =
        Indices.where(
            unitOfRow.length,
            row ->
                unitOfRow[row] >= 0
                    && usable.test(row)
                    && !value.apply(row).equals(value.apply(first[unitOfRow[row]])));
    if (changed.length > 0) {
      throw new InputException(
          "%s: a unit must keep its %s in every period, but it changes for %s.%s"
              .formatted(table.source(), what, clashes(changed, first), advice));
    }
  }
}
