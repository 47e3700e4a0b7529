package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.PeriodOrder;
import dev.spscore.io.table.Table;
import dev.spscore.model.Periods;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows that enter the regression.
 *
 * @param kept the labels of their units, in unit order
 * @param rows the table's rows, period by period and in unit order within each
 */
public record EstimationRows(int[] kept, int[] rows, Periods periods) {

  /** What to do with a panel's units that lack some periods. */
  enum Gaps {
    KEEP,
    DROP,
    REFUSE
  }

  static EstimationRows ofCrossSection(Units units, BitSet incomplete) {
    int[] unitOfRow = units.unitOfRow();
    if (units.count() == unitOfRow.length && incomplete.isEmpty()) {
      // Units are numbered as they first appear, so here each is its row.
      return new EstimationRows(units.order(), units.order(), new Periods(units.count(), 1));
    }
    int[] rowOfUnit = units.firstRows(row -> true);
    int[] repeats =
        Indices.where(
            unitOfRow.length, row -> unitOfRow[row] >= 0 && rowOfUnit[unitOfRow[row]] != row);
    if (repeats.length > 0) {
      throw new SampleChecks(units.table().source(), new Notes())
          .repeatedIds(units.clashes(repeats, rowOfUnit), false);
    }
    int[] kept =
        Indices.lookUp(
            units.order(),
            Indices.where(units.count(), at -> !incomplete.get(rowOfUnit[units.order()[at]])));
    return new EstimationRows(kept, Indices.lookUp(rowOfUnit, kept), new Periods(kept.length, 1));
  }

  static EstimationRows ofPanel(
      Units units, String time, BitSet incomplete, Gaps gaps, Notes notes) {
    Table table = units.table();
    Column column = table.column(time);
    Labels periods = new Labels();
    int[] periodOfRow =
        Indices.of(
            table.rows(),
            row ->
                units.unitOfRow()[row] < 0 || column.isMissing(row)
                    ? -1
                    : column.categoryLabel(row, periods));
    requireDistinctCells(units, periods, periodOfRow);

    int[] usable = Indices.without(table.rows(), incomplete);
    int[] rowsOfUnit = new int[units.count()];
    int[] rowsOfPeriod = new int[periods.size()];
    for (int row : usable) {
      rowsOfUnit[units.unitOfRow()[row]]++;
      rowsOfPeriod[periodOfRow[row]]++;
    }
    int[] used = periodsWithRows(table, time, periods, rowsOfPeriod, notes);
    int[] partial =
        Indices.where(
            units.order(), unit -> rowsOfUnit[unit] > 0 && rowsOfUnit[unit] < used.length);
    if (partial.length > 0 && gaps == Gaps.REFUSE) {
      long holes = Arrays.stream(partial).mapToLong(unit -> used.length - rowsOfUnit[unit]).sum();
      IntFunction<Stream<String>> holesOf =
          unit -> {
            Set<Integer> present =
                Arrays.stream(usable)
                    .filter(row -> units.unitOfRow()[row] == unit)
                    .mapToObj(row -> periodOfRow[row])
                    .collect(Collectors.toSet());
            return Arrays.stream(used)
                .filter(period -> !present.contains(period))
                .mapToObj(period -> cell(units, unit, periods, period));
          };
      List<String> cells = Arrays.stream(partial).boxed().flatMap(holesOf::apply).limit(5).toList();
      throw new InputException(
          "%s is not a balanced panel, which random effects need: there is no complete row for %s. Use --effects fixed, two-way or pooled, or add --balance to drop the %s."
              .formatted(
                  table.source(),
                  Text.examples(cells, holes),
                  Text.count(partial.length, "incomplete unit")));
    }
    new SampleChecks(table.source(), notes)
        .notePartialUnits(partial.length, () -> units.names(partial), gaps == Gaps.DROP);
    int[] kept =
        Indices.where(
            units.order(), unit -> rowsOfUnit[unit] >= (gaps == Gaps.KEEP ? 1 : used.length));
    return stacked(
        kept,
        usable,
        Indices.lookUp(Indices.inverse(kept, units.count()), units.unitOfRow()),
        Indices.lookUp(Indices.inverse(used, periods.size()), periodOfRow));
  }

  /** From each of the table's rows' places among the kept units and the periods. */
  private static EstimationRows stacked(
      int[] kept, int[] usable, int[] unitPlace, int[] periodPlace) {
    int[] rows = Indices.where(usable, row -> unitPlace[row] >= 0);
    for (int[] place : List.of(unitPlace, periodPlace)) {
      rows = Indices.lookUp(rows, Indices.sortedBy(Indices.lookUp(place, rows)));
    }
    int[] starts =
        IntStream.concat(
                IntStream.of(0), Arrays.stream(Indices.counts(Indices.lookUp(periodPlace, rows))))
            .toArray();
    Arrays.parallelPrefix(starts, Integer::sum);
    return new EstimationRows(
        kept, rows, Periods.of(kept.length, Indices.lookUp(unitPlace, rows), starts));
  }

  private static int[] periodsWithRows(
      Table table, String time, Labels periods, int[] rowsOfPeriod, Notes notes) {
    int[] used =
        Indices.where(
            PeriodOrder.of(table, time, periods, notes), period -> rowsOfPeriod[period] > 0);
    new SampleChecks(table.source(), notes).requirePeriods(time, Lists.of(used, periods::text));
    if (used.length < periods.size()) {
      notes.add(
          "Every row is missing a value in the periods "
              + periods.examples(period -> rowsOfPeriod[period] == 0)
              + ", which were left out.");
    }
    return used;
  }

  private static void requireDistinctCells(Units units, Labels periods, int[] periodOfRow) {
    long[] cells =
        IntStream.range(0, periodOfRow.length)
            .filter(row -> periodOfRow[row] >= 0)
            .mapToLong(row -> (long) units.unitOfRow()[row] * periods.size() + periodOfRow[row])
            .sorted()
            .toArray();
    long[] repeated =
        IntStream.range(1, cells.length)
            .filter(at -> cells[at] == cells[at - 1])
            .mapToLong(at -> cells[at])
            .distinct()
            .toArray();
    if (repeated.length > 0) {
      List<String> named =
          Arrays.stream(repeated)
              .limit(5)
              .mapToObj(
                  at ->
                      cell(
                          units, (int) (at / periods.size()), periods, (int) (at % periods.size())))
              .toList();
      throw new SampleChecks(units.table().source(), new Notes())
          .repeatedIds(Text.examples(named, repeated.length), true);
    }
  }

  private static String cell(Units units, int unit, Labels periods, int period) {
    return units.name(unit) + " in " + Text.quote(periods.text(period));
  }
}
