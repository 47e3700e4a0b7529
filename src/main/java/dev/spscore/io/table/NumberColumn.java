package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.support.Text;
import java.util.function.IntFunction;

/** A column whose source already holds numbers. NaN is missing. */
public record NumberColumn(double[] values) implements Column {
  @Override
  public int size() {
    return values.length;
  }

  @Override
  public boolean isMissing(int row) {
    return Double.isNaN(values[row]);
  }

  @Override
  public String text(int row) {
    return isMissing(row) ? "" : Text.exact(values[row]);
  }

  @Override
  public boolean looksNumeric() {
    return true;
  }

  @Override
  public double[] numbers(IntFunction<String> cell) {
    for (int row = 0; row < values.length; row++) {
      if (Double.isInfinite(values[row])) {
        throw new InputException(cell.apply(row) + ": the value is infinite.");
      }
    }
    return values;
  }
}
