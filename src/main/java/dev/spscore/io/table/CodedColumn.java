package dev.spscore.io.table;

import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A column of text in which each distinct value is held once.
 *
 * @param codes each row's place among the levels
 */
public record CodedColumn(int[] codes, TextColumn levels, Kind kind) implements Column {
  /** What the source says of the levels. */
  public enum Kind {
    /** The source says nothing about the levels. */
    PLAIN,
    /** The levels are times, listed from the earliest. */
    TIMES,
    /** The levels are categories, in no order of their own. */
    CATEGORIES,
    /** The levels are categories, listed in an order that the user may have chosen. */
    LISTED,
    /** The levels are categories whose order has a meaning. */
    ORDERED
  }

  /**
   * Builds a column from codes into {@code texts}. A code of −1 is an empty cell.
   *
   * @param declaredText false if the source holds numbers, dates or flags, which came as text
   */
  public static CodedColumn of(int[] codes, List<String> texts, boolean declaredText, Kind kind) {
    TextColumn levels = declaredText ? TextColumn.typed('.') : new TextColumn('.');
    texts.forEach(levels::add);
    levels.add("");
    return new CodedColumn(Indices.of(codes, code -> code < 0 ? texts.size() : code), levels, kind);
  }

  @Override
  public int size() {
    return codes.length;
  }

  @Override
  public boolean isMissing(int row) {
    return levels.isMissing(codes[row]);
  }

  @Override
  public String text(int row) {
    return levels.text(codes[row]);
  }

  @Override
  public int label(int row, Labels labels) {
    return levels.label(codes[row], labels);
  }

  @Override
  public int categoryLabel(int row, Labels labels) {
    return levels.categoryLabel(codes[row], labels);
  }

  @Override
  public boolean looksNumeric() {
    return !isCategorical() && levels.looksNumeric();
  }

  @Override
  public double[] numbers(IntFunction<String> cell) {
    return Vectors.pick(
        levels.numbers(
            level ->
                cell.apply(
                    IntStream.range(0, size())
                        .filter(row -> codes[row] == level)
                        .findFirst()
                        .orElse(0))),
        codes);
  }

  @Override
  public boolean isDeclaredText() {
    return levels.isDeclaredText();
  }

  @Override
  public boolean holdsWords() {
    return levels.holdsWords();
  }

  @Override
  public Column withMarksAsValues() {
    return new CodedColumn(codes, levels.withMarksAsValues(), kind);
  }

  @Override
  public Column without(MissingValues.Codes missing) {
    return new CodedColumn(codes, levels.without(missing), kind);
  }

  @Override
  public boolean isCategorical() {
    return kind != Kind.PLAIN && kind != Kind.TIMES;
  }

  @Override
  public Optional<int[]> declaredOrder(Labels categories, boolean asPeriods) {
    // Years and dates have an order in time, however a conversion happened to list them.
    boolean ownOrder = asPeriods && kind == Kind.LISTED && PeriodOrder.isEvident(categories);
    if (kind == Kind.PLAIN || kind == Kind.CATEGORIES || ownOrder) {
      return Optional.empty();
    }
    Labels all = new Labels();
    IntStream.range(0, levels.size()).forEach(level -> levels.categoryLabel(level, all));
    return Optional.of(
        IntStream.range(0, all.size())
            .map(label -> categories.find(all, label))
            .filter(label -> label >= 0)
            .toArray());
  }

  @Override
  public Column pick(int[] rows) {
    return new CodedColumn(Indices.lookUp(codes, rows), levels, kind);
  }
}
