package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.function.IntFunction;

/** A column of vectors of one length, such as MLlib's features. Each entry becomes a regressor. */
public record VectorColumn(int size, double[][] entries) implements Column {
  /** Builds a column from the rows' values, laid end to end. A row of length zero is missing. */
  public static VectorColumn of(double[] values, int[] lengths, String where) {
    int[] distinct =
        Arrays.stream(lengths).filter(length -> length > 0).distinct().sorted().toArray();
    if (distinct.length > 1) {
      throw new InputException(
          "%s: the vectors differ in length, from %s to %s."
              .formatted(where, distinct[0], distinct[distinct.length - 1]));
    }
    double[][] entries = new double[distinct.length == 0 ? 1 : distinct[0]][lengths.length];
    int at = 0;
    for (int row = 0; row < lengths.length; row++) {
      for (double[] entry : entries) {
        entry[row] = lengths[row] == 0 ? Double.NaN : values[at++];
        if (Double.isInfinite(entry[row])) {
          throw new InputException(where + ": a vector holds an infinite value.");
        }
      }
    }
    return new VectorColumn(lengths.length, entries);
  }

  @Override
  public boolean isMissing(int row) {
    return Arrays.stream(entries).anyMatch(entry -> Double.isNaN(entry[row]));
  }

  @Override
  public String text(int row) {
    return isMissing(row)
        ? ""
        : Lists.join(" ", Arrays.asList(entries), entry -> Text.exact(entry[row]));
  }

  @Override
  public boolean looksNumeric() {
    return true;
  }

  @Override
  public double[] numbers(IntFunction<String> cell) {
    throw new InputException(
        cell.apply(0) + ": the column holds vectors, which can only be regressors as they stand.");
  }

  @Override
  public Column without(MissingValues.Codes codes) {
    return new VectorColumn(
        size, Vectors.map(entries, entry -> new NumberColumn(entry).without(codes).values()));
  }

  @Override
  public Column pick(int[] rows) {
    return new VectorColumn(rows.length, Vectors.map(entries, entry -> Vectors.pick(entry, rows)));
  }
}
