package dev.spscore.io.table;

import dev.spscore.io.Labels;
import dev.spscore.support.Indices;
import java.util.Arrays;

/** Some cells as categories, numbered in order of first appearance. */
public record Categories(Labels labels, int[] codes) {
  /** The categories of a column on the given rows, none of which may be missing. */
  public static Categories of(Column column, int[] rows) {
    if (rows.length == column.size() && Arrays.equals(rows, Indices.upTo(rows.length))) {
      return column.categories();
    }
    Labels labels = new Labels();
    return new Categories(labels, Indices.of(rows, row -> column.categoryLabel(row, labels)));
  }
}
