package dev.spscore.io.table;

import dev.spscore.io.Labels;
import java.util.Arrays;

/** Some cells as categories, numbered in order of first appearance. */
public record Categories(Labels labels, int[] codes) {
  /** Of those rows, none of which may be missing. */
  public static Categories of(Column column, int[] rows) {
    Labels labels = new Labels();
    int[] codes = new int[rows.length];
    Arrays.setAll(codes, i -> column.categoryLabel(rows[i], labels));
    return new Categories(labels, codes);
  }
}
