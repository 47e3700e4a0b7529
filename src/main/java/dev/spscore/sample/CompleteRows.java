package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.formula.ModelFrame;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Finds the rows that lack a value, in a whole table or in each piece of one, and reports them
 * once.
 */
public final class CompleteRows {
  private static final String KEPT = "complete rows";
  private static final String DROPPED = "dropped rows";
  private static final String CAUSE = "missing ";
  private static final String WEIGHTLESS = "a case weight of zero";

  private CompleteRows() {}

  /**
   * The rows that lack an id or a value in a required column, or whose case weight is zero. Counts
   * them in {@code found}.
   */
  public static BitSet incomplete(
      Table table, BitSet withoutId, List<String> required, BitSet weightless, Totals found) {
    Map<String, BitSet> causes = new LinkedHashMap<>();
    causes.put("the id", withoutId);
    required.forEach(name -> causes.put(table.spelling(name), table.column(name).missing()));
    causes.put(WEIGHTLESS, weightless);
    causes.forEach((cause, rows) -> found.add(CAUSE + cause, rows.cardinality()));
    BitSet incomplete = new BitSet();
    causes.values().forEach(incomplete::or);
    found.add(KEPT, table.rows() - incomplete.cardinality());
    found.add(DROPPED, incomplete.cardinality());
    // Dropped rows are listed in the table's order if it has one, and otherwise by their names.
    for (int row : incomplete.stream().limit(table.ordered() ? 5 : Long.MAX_VALUE).toArray()) {
      String place = table.place().apply(row);
      String rank = table.ordered() ? String.format(Locale.ROOT, "%010d", row) : "";
      found.example(DROPPED, rank + place, place);
    }
    return incomplete;
  }

  /**
   * For a model with lagged regressors, notes that the rows without an outcome are missing from the
   * lags too.
   */
  public static void tellOfLags(ModelFrame frame, Uses uses, Totals found, Notes notes) {
    long lost =
        frame.outcomeColumns().stream()
            .mapToLong(name -> found.count(CAUSE + name))
            .max()
            .orElse(0);
    if (lost > 0 && (uses.lagged() != null || frame.hasLags()) && !uses.allNeighbours()) {
      notes.add(
          "The rows without an outcome (%s) are also left out of their neighbours' lag(x), which is then measured with error. --all-neighbours takes in everyone whose regressors are known."
              .formatted(Text.whole(lost)));
    }
  }

  /**
   * Notes the dropped rows, refuses data without a complete row, and returns how many rows are
   * left.
   */
  public static long tell(String source, Totals found, Notes notes) {
    String causes =
        found.namesAfter(CAUSE).stream()
            .filter(name -> found.count(CAUSE + name) > 0)
            .map(name -> name + ": " + Text.whole(found.count(CAUSE + name)))
            .collect(Collectors.joining(", "));
    if (found.count(KEPT) == 0) {
      throw new InputException(
          causes.isEmpty()
              ? "There are no rows in " + source + "."
              : source + " has no row without missing values (" + causes + ").");
    }
    long dropped = found.count(DROPPED);
    List<String> places = Lists.filter(found.examples(DROPPED), place -> !place.equals("a row"));
    if (dropped > 0) {
      String why =
          found.count(CAUSE + WEIGHTLESS) > 0
              ? "without a weight or a value"
              : "with missing values";
      String where = places.isEmpty() ? "" : ": " + Text.examples(places, dropped);
      notes.add("Dropped %s %s (%s)%s.".formatted(Text.count(dropped, "row"), why, causes, where));
    }
    return found.count(KEPT);
  }
}
