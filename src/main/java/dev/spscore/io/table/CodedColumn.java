package dev.spscore.io.table;

import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A column of text in which each distinct value is held once.
 *
 * @param codes each row's place among the levels
 * @param categorical whether its source says that it holds categories, even if they are numbers
 */
public record CodedColumn(int[] codes, TextColumn levels, boolean categorical) implements Column {
  /**
   * A code of −1 is an empty cell.
   *
   * @param declaredText false if the source holds numbers, dates or flags, which came as text
   */
  public static CodedColumn of(
      int[] codes, List<String> texts, boolean declaredText, boolean categorical) {
    TextColumn levels = declaredText ? TextColumn.typed('.') : new TextColumn('.');
    texts.forEach(levels::add);
    levels.add("");
    return new CodedColumn(
        Arrays.stream(codes).map(code -> code < 0 ? texts.size() : code).toArray(),
        levels,
        categorical);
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
    return !categorical && levels.looksNumeric();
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
    return new CodedColumn(codes, levels.withMarksAsValues(), categorical);
  }

  @Override
  public Column without(MissingValues.Codes missing) {
    return new CodedColumn(codes, levels.without(missing), categorical);
  }
}
