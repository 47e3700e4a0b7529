package dev.spscore.model;

import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.List;

/** Sums within clusters of rows. */
@FunctionalInterface
public interface ClusterSums {
  /** How many clusters there are, and the lower triangle of the cross-products of their totals. */
  record Gram(double count, double[][] lower) {
    /** For whole clusters, over the rows that have a code. */
    public static Gram of(int[] clusterOfRow, double[][] columns) {
      int count = Indices.range(clusterOfRow);
      return new Gram(count, Vectors.gram(totals(clusterOfRow, columns), count));
    }
  }

  Gram gram(List<Field> fields);

  static ClusterSums inMemory(MemoryBlocks blocks, int[] clusterOfRow) {
    return fields -> Gram.of(clusterOfRow, blocks.collect(fields));
  }

  /** Each column's total in each cluster, over the rows that have a code. */
  static double[][] totals(int[] clusterOfRow, double[][] columns) {
    int count = Indices.range(clusterOfRow);
    double[][] totals = new double[columns.length][count];
    for (int j = 0; j < columns.length; j++) {
      Kernels.PLAIN.addByCode(clusterOfRow, clusterOfRow.length, columns[j], totals[j]);
    }
    return totals;
  }
}
