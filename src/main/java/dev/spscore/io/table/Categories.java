package dev.spscore.io.table;

import dev.spscore.io.Labels;

/** Some cells as categories, numbered in order of first appearance. */
public record Categories(Labels labels, int[] codes) {
  /** Of those rows, none of which may be missing. */
  public static Categories of(Column column, int[] rows) {
    Labels labels = new Labels();
    int[] codes = new int[rows.length];
    for (int at = 0; at < rows.length; at++) {
      codes[at] = column.categoryLabel(rows[at], labels);
    }
    return new Categories(labels, codes);
  }
}
