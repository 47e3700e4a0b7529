package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Text;
import java.util.BitSet;
import java.util.function.IntFunction;

/** A column whose source already holds numbers. NaN is missing. */
public record NumberColumn(double[] values, boolean isSinglePrecision) implements Column {
  public NumberColumn(double[] values) {
    this(values, false);
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public boolean isMissing(int row) {
    return Double.isNaN(values[row]);
  }

  @Override
  public BitSet missing() {
    return Double.isNaN(Vectors.sum(values, values.length)) ? Column.super.missing() : new BitSet();
  }

  @Override
  public String text(int row) {
    return isMissing(row) ? "" : Text.exact(values[row]);
  }

  @Override
  public long wholeNumber(int row) {
    double value = values[row];
    return value >= 0 && value < 0x1p53 && value == Math.rint(value) ? (long) value : -1;
  }

  @Override
  public String category(int row) {
    return text(row);
  }

  @Override
  public boolean holdsNumber(int row) {
    return true;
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

  @Override
  public NumberColumn without(MissingValues.Codes codes) {
    return new NumberColumn(
        Vectors.each(values, value -> codes.include(value) ? Double.NaN : value),
        isSinglePrecision);
  }

  @Override
  public NumberColumn pick(int[] rows) {
    return new NumberColumn(Vectors.pick(values, rows), isSinglePrecision);
  }
}
