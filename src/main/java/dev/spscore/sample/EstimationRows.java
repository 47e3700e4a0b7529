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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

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
    REFUSE,
    /** Keeps the incomplete units, and also accepts data with a single period. */
    ANY
  }

  static EstimationRows ofCrossSection(Units units, BitSet incomplete) {
    int[] unitOfRow = units.unitOfRow();
    if (units.count() == unitOfRow.length && incomplete.isEmpty()) {
      // Units are numbered as they first appear, so here each unit's number is its row.
      return new EstimationRows(units.order(), units.order(), new Periods(units.count(), 1));
    }
    int[] rowOfUnit = units.firstRows(row -> true);
    int[] repeats =
        Indices.where(
            unitOfRow.length, row -> unitOfRow[row] >= 0 && rowOfUnit[unitOfRow[row]] != row);
    if (repeats.length > 0) {
      throw new SampleChecks(units.source(), new Notes())
          .repeatedIds(units.clashes(repeats, rowOfUnit), false);
    }
    int[] kept = Indices.where(units.order(), unit -> !incomplete.get(rowOfUnit[unit]));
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
    if (gaps != Gaps.ANY) {
      new SampleChecks(table.source(), notes).requirePeriods(time, Lists.of(used, periods::text));
    }
    int[] partial =
        Indices.where(
            units.order(), unit -> rowsOfUnit[unit] > 0 && rowsOfUnit[unit] < used.length);
    if (partial.length > 0 && gaps == Gaps.REFUSE) {
      long holes = Arrays.stream(partial).mapToLong(unit -> used.length - rowsOfUnit[unit]).sum();
      List<String> cells = new ArrayList<>();
      for (int unit : Arrays.copyOf(partial, Math.min(5, partial.length))) {
        int[] rows = Indices.where(usable, row -> units.unitOfRow()[row] == unit);
        int[] place = Indices.inverse(Indices.lookUp(periodOfRow, rows), periods.size());
        int[] absent = Indices.where(used, period -> place[period] < 0);
        cells.addAll(Lists.of(absent, period -> cell(units, unit, periods, period)));
      }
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
            units.order(),
            unit -> rowsOfUnit[unit] >= (gaps == Gaps.KEEP || gaps == Gaps.ANY ? 1 : used.length));
    return stacked(
        kept,
        usable,
        Indices.lookUp(Indices.inverse(kept, units.count()), units.unitOfRow()),
        Indices.lookUp(Indices.inverse(used, periods.size()), periodOfRow));
  }

  /**
   * Sorts the usable rows by period and then by unit, given each row's index among the kept units
   * and among the periods.
   */
  private static EstimationRows stacked(
      int[] kept, int[] usable, int[] unitPlace, int[] periodPlace) {
    int[] rows = Indices.where(usable, row -> unitPlace[row] >= 0);
    for (int[] place : List.of(unitPlace, periodPlace)) {
      rows = Indices.lookUp(rows, Indices.sortedBy(Indices.lookUp(place, rows)));
    }
    int[] counts = Indices.counts(Indices.lookUp(periodPlace, rows));
    int[] starts = Indices.of(counts.length + 1, period -> period == 0 ? 0 : counts[period - 1]);
    Arrays.parallelPrefix(starts, Integer::sum);
    return new EstimationRows(
        kept, rows, Periods.of(kept.length, Indices.lookUp(unitPlace, rows), starts));
  }

  private static int[] periodsWithRows(
      Table table, String time, Labels periods, int[] rowsOfPeriod, Notes notes) {
    int[] used =
        Indices.where(
            PeriodOrder.of(table, time, periods, notes), period -> rowsOfPeriod[period] > 0);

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
      int count = periods.size();
      IntFunction<String> name =
          at -> cell(units, (int) (repeated[at] / count), periods, (int) (repeated[at] % count));
      throw new SampleChecks(units.source(), new Notes())
          .repeatedIds(Units.examples(repeated.length, name), true);
    }
  }

  private static String cell(Units units, int unit, Labels periods, int period) {
    return units.name(unit) + " in " + Text.quote(periods.text(period));
  }
}
