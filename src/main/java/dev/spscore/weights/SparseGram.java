package dev.spscore.weights;

import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;

/** WW' for sparse weights. Its rows are formed one at a time and never kept. */
final class SparseGram extends Gram<SparseWeights> {
  SparseGram(SparseWeights weights) {
    super(weights);
  }

  @Override
  public double[] diagonal() {
    return weights.raisedRowSums(2);
  }

  @Override
  public double squaredNorm() {
    // WW' and W'W have the same norm, and a unit that everyone names makes only one of them dense.
    SparseRows rows = weights.rows();
    SparseRows transposed = weights.transposed();
    return transposed.pairsInRows() <= rows.pairsInRows()
        ? productNorm(rows, transposed)
        : productNorm(transposed, rows);
  }

  /** ‖AA'‖², from the lower triangle of the product. */
  private static double productNorm(SparseRows a, SparseRows transposed) {
    int[] start = transposed.start();
    int[] columns = transposed.columns();
    double[] values = transposed.values();
    double[] row = new double[a.size()];
    double[] byRow = new double[a.size()];
    for (int i = 0; i < row.length; i++) {
      double diagonal = 0;
      double below = 0;
      // Each addition to an entry raises the sum of squares by (2·entry + term)·term.
      for (int p = a.start()[i]; p < a.start()[i + 1]; p++) {
        double value = a.values()[p];
        diagonal += value * value;
        for (int q = start[a.columns()[p]]; columns[q] < i; q++) {
          double term = value * values[q];
          double entry = row[columns[q]];
          below += (entry + entry + term) * term;
          row[columns[q]] = entry + term;
        }
      }
      for (int p = a.start()[i]; p < a.start()[i + 1]; p++) {
        for (int q = start[a.columns()[p]]; columns[q] < i; q++) {
          row[columns[q]] = 0;
        }
      }
      byRow[i] = diagonal * diagonal + 2 * below;
    }
    return Vectors.sum(byRow);
  }
}
