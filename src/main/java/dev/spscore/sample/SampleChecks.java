package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.util.List;
import java.util.function.Supplier;

/**
 * The refusals and notes about a sample's units and their neighbours. Data in memory and on shards
 * are counted by different code, and are both judged here.
 *
 * @param source what the data are called
 */
public record SampleChecks(String source, Notes notes) {
  public static final String GROUPS_CHANGE =
      "Groups change between periods: a row's neighbours are those in its group in its own period.";

  public InputException repeatedIds(String examples, boolean panel) {
    return new InputException(
        panel
            ? "%s has repeated rows for %s. Each unit needs one row in each period."
                .formatted(source, examples)
            : "%s has repeated ids: %s. Each unit needs one row; if this is a panel, name its period column with --time."
                .formatted(source, examples));
  }

  /** Refuses a panel in which fewer than two periods have complete rows. */
  public void requirePeriods(String column, List<String> periods) {
    if (periods.size() < 2) {
      throw new InputException(
          "%s: the column %s has a single period with complete rows, %s. A panel needs at least two; for a cross-section leave out --time."
              .formatted(source, Text.quote(column), Text.quote(periods.get(0))));
    }
  }

  /** Notes a panel's units that lack some periods, if there are any. */
  public void notePartialUnits(long count, Supplier<String> examples, boolean dropped) {
    if (count > 0) {
      String start =
          dropped
              ? "To balance the panel, dropped "
              : "The panel is unbalanced, and W is cut to the units present in each period. It has ";
      notes.add(
          start + Text.count(count, "unit") + " with missing periods: " + examples.get() + ".");
    }
  }

  public void requireUnits(long count) {
    if (count < 2) {
      throw new InputException(
          source + " has " + Text.count(count, "unit") + " with complete data, which is too few.");
    }
  }

  public static void requireLinks(WeightsSource weights, boolean any) {
    if (!any) {
      throw new InputException(
          "No unit has a neighbour under the weights ("
              + weights.describe()
              + "), so there is no dependence to test.");
    }
  }

  /**
   * Notes that the weights were cut to the complete units; {@code more} adds details of the cut.
   */
  public void noteCut(long units, String more) {
    notes.add(
        "The weights were cut to the %s without missing data and then scaled%s."
            .formatted(Text.count(units, "unit"), more));
  }

  public void noteIslands(String examples, boolean inSomePeriod) {
    notes.add(
        "Units without neighbours (islands)%s stay in the sample with a row of zeros: %s."
            .formatted(inSomePeriod ? " in some period" : "", examples));
  }
}
