package dev.spscore.numeric;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Gathers the entries of a square sparse matrix. Entries at the same place add up in its products.
 */
public final class SmallMatrix {
  private final int size;
  private final IntStream.Builder rows = IntStream.builder();
  private final IntStream.Builder columns = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  @FunctionalInterface
  public interface Entries {
    void accept(int row, int column, double value);
  }

  public SmallMatrix(int size) {
    this.size = size;
  }

  public void add(int row, int column, double value) {
    rows.add(row);
    columns.add(column);
    values.add(value);
  }

  public void addSymmetric(int row, int column, double value) {
    add(row, column, value);
    if (row != column) {
      add(column, row, value);
    }
  }

  public SparseRows build() {
    double[] all = values.build().toArray();
    return SparseRows.of(size, rows.build().toArray(), columns.build().toArray(), all, all.length);
  }

  public static void forEach(SparseRows matrix, Entries consumer) {
    for (int i = 0; i < matrix.size(); i++) {
      for (int p = matrix.start()[i]; p < matrix.start()[i + 1]; p++) {
        consumer.accept(i, matrix.columns()[p], matrix.values()[p]);
      }
    }
  }

  /** tr(AB) and tr(ABAB). The products would fill in, so they are taken a column at a time. */
  public static double[] traces(SparseRows a, SparseRows b) {
    double[] once = new double[a.size()];
    double[] twice = new double[a.size()];
    double[] between = new double[a.size()];
    for (int i = 0; i < once.length; i++) {
      double[] column = new double[once.length];
      column[i] = 1;
      for (double[] diagonal : List.of(once, twice)) {
        b.multiply(column, between);
        a.multiply(between, column);
        diagonal[i] = column[i];
      }
    }
    return new double[] {Vectors.sum(once), Vectors.sum(twice)};
  }
}
