package dev.spscore.model;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;

/** Sums within clusters of rows. */
public final class Clusters {
  private Clusters() {}

  /** Each column's total in each cluster, over the rows that have a code. */
  public static double[][] totals(int[] clusterOfRow, double[][] columns) {
    int count = Indices.range(clusterOfRow);
    return Vectors.map(
        columns,
        column -> {
          double[] totals = new double[count];
          Kernels.PLAIN.addByCode(clusterOfRow, clusterOfRow.length, column, totals);
          return totals;
        });
  }

  /** Adds whole clusters' part of {@link Equation#clusterGram}. */
  public static void addGram(double[][] totals, Totals sums) {
    sums.add("clusters", totals.length == 0 ? 0 : totals[0].length);
    for (int i = 0; i < totals.length; i++) {
      sums.addAt("gram", i, Vectors.dots(Arrays.copyOf(totals, i + 1), totals[i]));
    }
  }
}
