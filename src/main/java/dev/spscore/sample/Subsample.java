package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Labels;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The rows that have one value in a column. */
public record Subsample(String column, String value) implements Serializable {
  private static final int MOST = 1000;
  private static final String VALUE = "subsample ";
  private static final String WITHOUT = "without a subsample";

  /** Counts the column's values in a table, or in a piece of one. */
  public static Totals count(Table table, String column) {
    Categories values = table.column(column).categories();
    requireFew(table, column, values.labels().size());
    Totals found = new Totals();
    Lists.of(values.labels().size(), values.labels()::text)
        .forEach(text -> found.add(VALUE + text, 1));
    found.add(WITHOUT, (double) Arrays.stream(values.codes()).filter(code -> code < 0).count());
    return found;
  }

  /** One subsample for each value that {@link #count} found, in the column's order. */
  public static List<Subsample> all(Table head, String column, Totals found, Notes notes) {
    Labels values = new Labels();
    found.namesAfter(VALUE).forEach(values::add);
    requireFew(head, column, values.size());
    String name = head.spelling(column);
    if (values.size() == 0) {
      throw new InputException(
          "%s has no value in the column %s, which --by names."
              .formatted(head.source(), Text.quote(name)));
    }
    if (found.count(WITHOUT) > 0) {
      notes.add(
          "Dropped %s without a value of %s, as they are in no subsample."
              .formatted(Text.count(found.count(WITHOUT), "row"), name));
    }
    return Lists.of(
        head.column(column).order(values, false), label -> new Subsample(name, values.text(label)));
  }

  private static void requireFew(Table table, String column, int values) {
    if (values > MOST) {
      throw new InputException(
          "--by runs a subsample for each value, and %s has more than the limit of %s. Name a column with fewer values."
              .formatted(Text.quote(table.spelling(column)), Text.whole(MOST)));
    }
  }

  public int[] rows(Table table) {
    Categories values = table.column(column).categories();
    Labels own = new Labels();
    int label = values.labels().find(own, own.add(value));
    return Indices.where(table.rows(), row -> label >= 0 && values.codes()[row] == label);
  }

  /** A source that reads only this subsample's rows of the whole data. */
  public TableSource of(TableSource whole) {
    return new TableSource() {
      private int[] own = new int[0];

      @Override
      public Table read(Wanted wanted, Notes notes) {
        Table table = whole.read(wanted.andAnyOf(List.of(column)), notes);
        own = rows(table);
        return table.pick(own);
      }

      @Override
      public int[] positions(int[] rows) {
        return Indices.lookUp(own, rows);
      }
    };
  }
}
