package dev.spscore.io.stata;

import dev.spscore.io.table.Column;
import dev.spscore.io.table.MissingValues;
import dev.spscore.io.table.NumberColumn;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Numbers of which some have names, as Stata keeps categories.
 *
 * @param labels the names, keyed by each number's text
 */
record LabelledColumn(NumberColumn codes, Map<String, String> labels) implements Column {
  @Override
  public int size() {
    return codes.size();
  }

  @Override
  public boolean isMissing(int row) {
    return codes.isMissing(row);
  }

  @Override
  public String text(int row) {
    return codes.text(row);
  }

  @Override
  public boolean looksNumeric() {
    return true;
  }

  @Override
  public double[] numbers(IntFunction<String> cell) {
    return codes.numbers(cell);
  }

  @Override
  public String levelName(String category) {
    return labels.getOrDefault(category, category);
  }

  @Override
  public Column without(MissingValues.Codes missing) {
    return new LabelledColumn(codes.without(missing), labels);
  }

  @Override
  public Column pick(int[] rows) {
    return new LabelledColumn(codes.pick(rows), labels);
  }
}
