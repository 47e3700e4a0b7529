package dev.spscore.statistic;

import dev.spscore.kernel.SignTally;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;

/**
 * The sums of a {@link SinglePass} for shocks that are one column with 64 sets of signs. The shocks
 * are never formed: a link's term changes sign where its two ends' signs differ.
 */
final class SignFlips {
  private final SinglePass pass;
  private final SparseRows links;
  private final double[] column;
  private final int[] unitOfRow;
  private final SignTally[] alongColumns;
  private final SignTally form;
  private final double squares;
  private final long[] words = new long[SignTally.CHUNK];
  private final double[] amounts = new double[SignTally.CHUNK];

  SignFlips(SinglePass pass, SparseRows links, double[] column, int[] unitOfRow) {
    this.pass = pass;
    this.links = links;
    this.column = column;
    this.unitOfRow = unitOfRow;
    double norm = Vectors.norm(column);
    squares = Vectors.squaredNorm(column);
    alongColumns =
        Arrays.stream(pass.columns())
            .map(other -> new SignTally(norm * Vectors.norm(other)))
            .toArray(SignTally[]::new);
    double magnitudes = 0;
    for (int base = 0; base < column.length; base += links.size()) {
      for (int i = 0; i < links.size(); i++) {
        for (int p = links.start()[i]; p < links.start()[i + 1]; p++) {
          magnitudes +=
              Math.abs(links.values()[p] * column[base + i] * column[base + links.columns()[p]]);
        }
      }
    }
    form = new SignTally(magnitudes);
  }

  /**
   * Fills the sums for 64 responses, from one word of signs for each unit and the coordinates of
   * the mean.
   */
  void run(long[] signs, double[] mean, Sums sums) {
    for (int from = 0; from < column.length; from += SignTally.CHUNK) {
      addProducts(signs, from, Math.min(SignTally.CHUNK, column.length - from));
    }
    for (int base = 0; base < column.length; base += links.size()) {
      addLinks(signs, base);
    }
    double[] along = new double[alongColumns.length * Long.SIZE];
    for (int j = 0; j < alongColumns.length; j++) {
      alongColumns[j].drain(along, j * Long.SIZE);
    }
    form.drain(sums.of(Term.ERROR), 0);
    Arrays.fill(sums.of(Term.ERROR), Long.SIZE, 2 * Long.SIZE, squares);
    pass.finish(along, mean, sums);
  }

  private void addProducts(long[] signs, int from, int count) {
    for (int i = 0; i < count; i++) {
      words[i] = signs[unitOfRow[from + i]];
    }
    for (int j = 0; j < alongColumns.length; j++) {
      double[] other = pass.columns()[j];
      for (int i = 0; i < count; i++) {
        amounts[i] = column[from + i] * other[from + i];
      }
      alongColumns[j].add(words, amounts, count);
    }
  }

  private void addLinks(long[] signs, int base) {
    int[] start = links.start();
    int[] columns = links.columns();
    double[] values = links.values();
    int count = 0;
    for (int row = 0, p = 0; row < links.size(); row++) {
      long own = signs[unitOfRow[base + row]];
      double value = column[base + row];
      for (int end = start[row + 1]; p < end; p++) {
        words[count] = own ^ signs[unitOfRow[base + columns[p]]];
        amounts[count] = value * values[p] * column[base + columns[p]];
        if (++count == SignTally.CHUNK) {
          form.add(words, amounts, count);
          count = 0;
        }
      }
    }
    form.add(words, amounts, count);
  }
}
