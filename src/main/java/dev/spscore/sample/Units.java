package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.Table;
import dev.spscore.support.Indices;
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
    TableSource source,
    Table table,
    Labels labels,
    int[] unitOfRow,
    int[] order,
    @Nullable String id) {

  /** By the id column, or row by row if that is null. */
  static Units of(TableSource source, Table table, @Nullable String id) {
    if (id == null) {
      return new Units(
          source,
          table,
          Labels.counting(1, table.rows()),
          Indices.upTo(table.rows()),
          table.ordered() ? Indices.upTo(table.rows()) : byContent(table),
          null);
    }
    Column column = table.column(id);
    Optional<Labels> distinct = column.distinctIntegers();
    if (distinct.isPresent()) {
      return new Units(
          source, table, distinct.get(), Indices.upTo(table.rows()), distinct.get().order(), id);
    }
    Labels labels = new Labels();
    boolean numeric = column.looksNumeric();
    int[] unitOfRow = new int[table.rows()];
    for (int row = 0; row < unitOfRow.length; row++) {
      // NA is also a region's code, so it is missing only among ids that are otherwise numbers.
      unitOfRow[row] = numeric && column.isMissing(row) ? -1 : column.label(row, labels);
    }
    return new Units(source, table, labels, unitOfRow, labels.order(), id);
  }

  // A DataFrame's row order is an accident, so without ids its rows are ordered by what they hold.
  private static int[] byContent(Table table) {
    Comparator<Integer> order =
        new TreeMap<>(table.columns())
            .values().stream()
                .map(
                    column ->
                        column instanceof NumberColumn numbers
                            ? Comparator.<Integer>comparingDouble(row -> numbers.values()[row])
                            : Comparator.<Integer, String>comparing(column::text))
                .reduce(Comparator::thenComparing)
                .orElseThrow();
    return IntStream.range(0, table.rows()).boxed().sorted(order).mapToInt(row -> row).toArray();
  }

  BitSet withoutId() {
    return count() == unitOfRow.length
        ? new BitSet()
        : Indices.chosen(unitOfRow.length, row -> unitOfRow[row] < 0);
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
    return Text.examples(Arrays.stream(units).limit(5).mapToObj(this::name).toList(), units.length);
  }

  /** Names a few rows, each with the earlier row of its unit. */
  String clashes(int[] rows, int[] firstRows) {
    IntFunction<String> clash =
        row ->
            name(unitOfRow[row])
                + " ("
                + table.place().apply(firstRows[unitOfRow[row]])
                + " and "
                + table.place().apply(row)
                + ")";
    return Text.examples(Arrays.stream(rows).limit(5).mapToObj(clash).toList(), rows.length);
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
  void requireSteady(IntPredicate usable, IntFunction<Object> value, String what) {
    requireSteady(usable, value, what, "");
  }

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
