package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Text;
import java.util.function.IntPredicate;

/** What the readers of a table's pieces found, kept as sums that merge, and then reported once. */
public record Findings(Totals totals) {
  private static final String FAULT = "fault";
  private static final String NOTE = "note ";
  private static final String STRAY = "stray ";
  private static final String REMARK = "remark";

  public void fault(InputException fault) {
    String message = String.valueOf(fault.getMessage());
    totals.example(FAULT, message, message);
  }

  public void note(String note) {
    totals.add(NOTE + note, 1);
  }

  public void remark(String line) {
    count(REMARK, Text.quote(line));
  }

  /** Counts one case under the name, and offers it as an example. */
  public void count(String name, String example) {
    totals.add(name, 1);
    totals.example(name, example, example);
  }

  /** A few of the cases counted under the name, and how many more there are. */
  public String examples(String name) {
    return Text.examples(totals.examples(name), totals.count(name));
  }

  /**
   * A column's numbers, read with the same decimal mark in every piece. Cells that are not numbers
   * are read as ones, and counted unless {@code excused}.
   */
  public double[] numbers(Table table, String name, IntPredicate excused) {
    Column column = table.column(name);
    if (!(column instanceof TextColumn text)) {
      return table.numbers(name);
    }
    return text.numbersOr(
        row -> table.locate(row) + ", column " + Text.quote(table.spelling(name)),
        row -> {
          if (!excused.test(row)) {
            count(STRAY + table.spelling(name), Text.quote(text.text(row)));
          }
        });
  }

  /**
   * Throws if any piece had a fault or a cell that is not a number, and otherwise passes the notes
   * on.
   */
  public void tell(String source, Notes notes) {
    for (String column : totals.namesAfter(STRAY)) {
      long count = totals.count(STRAY + column);
      throw new InputException(
          "%s, column %s: %s%s, such as %s. Correct them, leave a cell empty if it is missing, name the decimal mark with --decimal, or use factor() for categories."
              .formatted(
                  source,
                  Text.quote(column),
                  Text.count(count, "cell"),
                  count == 1 ? " is not a finite number" : " are not finite numbers",
                  String.join(", ", totals.examples(STRAY + column))));
    }
    if (!totals.examples(FAULT).isEmpty()) {
      throw new InputException(totals.examples(FAULT).get(0));
    }
    notes.addAll(totals.namesAfter(NOTE));
    if (totals.count(REMARK) > 0) {
      notes.add("Skipped as remarks in " + source + ": " + examples(REMARK) + ".");
    }
  }
}
