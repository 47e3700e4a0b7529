package dev.spscore.io.table;

import dev.spscore.io.Decimals;
import dev.spscore.io.Labels;
import dev.spscore.io.Spelling;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Cores;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** A column of a table, which is read as numbers or as labels according to its use. */
public interface Column extends Serializable {
  int size();

  /** Whether the cell is empty, or holds one of the usual marks for a missing value. */
  boolean isMissing(int row);

  /** The cell as text; empty if there is nothing in it. */
  String text(int row);

  /** A column of the cells in the given rows. */
  Column pick(int[] rows);

  /** Whether most of the column's values are numbers. */
  boolean looksNumeric();

  /** The values, with NaN where missing. Anything else is an error that {@code cell} locates. */
  double[] numbers(IntFunction<String> cell);

  /** Whether the source holds the cell as a number, so that its text has a decimal point. */
  default boolean holdsNumber(int row) {
    return false;
  }

  /** Whether the source holds the column as 32-bit floats. */
  default boolean isSinglePrecision() {
    return false;
  }

  /** Whether the source has types, and says that the column holds text. */
  default boolean isDeclaredText() {
    return false;
  }

  /** Whether the column holds text other than numbers, TRUE and FALSE. */
  default boolean holdsWords() {
    return false;
  }

  /** The column with NA and its like taken for values. Empty cells are still missing. */
  default Column withMarksAsValues() {
    return this;
  }

  /** The column with every cell that holds one of the missing-value codes emptied. */
  default Column without(MissingValues.Codes codes) {
    return this;
  }

  /** The column with a one in the chosen rows, whatever they held. */
  default Column withOnes(IntPredicate rows) {
    return new NumberColumn(
        Vectors.of(size(), row -> rows.test(row) ? 1 : Decimals.plain(text(row))));
  }

  /** Whether the source says that the column holds categories, even if they are numbers. */
  default boolean isCategorical() {
    return false;
  }

  /**
   * The given categories in the order that the column's source declares; empty if it declares none.
   */
  default Optional<int[]> declaredOrder(Labels categories, boolean asPeriods) {
    return Optional.empty();
  }

  /** The given categories in the source's order if it declares one, and otherwise sorted. */
  default int[] order(Labels categories, boolean asPeriods) {
    return declaredOrder(categories, asPeriods).orElseGet(categories::order);
  }

  /** What to call a category: by its value label, if the source has one. */
  default String levelName(String category) {
    return category;
  }

  /** The cell as a category. A whole number is the same category with or without ".0". */
  default String category(int row) {
    return Spelling.withoutPointZero(text(row));
  }

  /**
   * The cells as categories, with a code of −1 where a cell is missing. The result is shared: do
   * not change it.
   */
  default Categories categories() {
    Labels labels = new Labels();
    int[] codes = new int[size()];
    for (int row = 0; row < codes.length; row++) {
      long whole = wholeNumber(row);
      codes[row] =
          whole >= 0 ? labels.add(whole) : isMissing(row) ? -1 : categoryLabel(row, labels);
    }
    return new Categories(labels, codes);
  }

  /** The rows that are {@linkplain #isMissing missing}. */
  default BitSet missing() {
    return Indices.chosen(size(), this::isMissing);
  }

  /** Adds the cell's category to the labels, and returns its label. */
  default int categoryLabel(int row, Labels labels) {
    long whole = wholeNumber(row);
    return whole >= 0 ? labels.add(whole) : labels.add(category(row));
  }

  /** Adds the cell's text to the labels, and returns its label; −1 if the cell is empty. */
  default int label(int row, Labels labels) {
    long whole = wholeNumber(row);
    if (whole >= 0) {
      return labels.add(whole);
    }
    String text = text(row);
    return text.isEmpty() ? -1 : labels.add(text);
  }

  /**
   * The cells as labels in row order, if they are all different plain integers, as ids mostly are.
   */
  default Optional<Labels> distinctIntegers() {
    long[] integers = new long[size()];
    Cores.inRanges(
        integers.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            integers[row] = wholeNumber(row);
          }
        });
    return Labels.ofDistinct(integers);
  }

  /**
   * The cell's value, if it is known without its text to be a plain integer; otherwise negative.
   */
  default long wholeNumber(int row) {
    return -1;
  }
}
