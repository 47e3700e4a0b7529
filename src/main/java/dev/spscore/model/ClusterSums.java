package dev.spscore.model;

import dev.spscore.absorb.EffectSet;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;

/**
 * Sums within clusters of rows. A key is the number of a way to divide the rows into clusters:
 * first come the one or two ways that were asked for, and then the sets of effects.
 */
public interface ClusterSums {
  /** How many clusters there are, and the lower triangle of the cross-products of their totals. */
  record Gram(double count, double[][] lower) {
    /**
     * The sums for rows that make up whole clusters. A cluster counts if its total in the first
     * column is positive.
     */
    public static Gram of(int[] clusterOfRow, double[][] columns) {
      double[][] totals = Keyed.totals(clusterOfRow, columns);
      return new Gram(
          (double) Arrays.stream(totals[0]).filter(rows -> rows > 0).count(),
          Vectors.gram(Arrays.copyOfRange(totals, 1, totals.length), totals[0].length));
    }
  }

  /** For each way of clustering, the columns whose values together name a cluster. */
  List<List<String>> ways();

  /**
   * The cross-products of the fields' totals over clusters of rows that agree under both keys,
   * which may be the same key.
   *
   * @param counted one on the rows that make a cluster count, and otherwise zero
   */
  Gram gram(int key, int otherKey, Field counted, List<Field> fields);

  /**
   * Whether the counted rows of each cluster under {@code finer} lie in one cluster under {@code
   * coarser}.
   */
  default boolean nests(int finer, int coarser, Field counted) {
    return gram(finer, coarser, counted, List.of()).count
        == gram(finer, finer, counted, List.of()).count;
  }

  /** Cluster sums for rows in memory, from each row's cluster code under each key. */
  record InMemory(List<List<String>> ways, List<int[]> codes, MemoryBlocks blocks)
      implements ClusterSums {
    static InMemory of(
        Locations.Clusters clusters, Specification specification, MemoryBlocks blocks) {
      List<int[]> sets = Lists.map(specification.effectSets(), EffectSet::levelOfRow);
      return new InMemory(clusters.ways(), Lists.concat(clusters.codes(), sets), blocks);
    }

    @Override
    public Gram gram(int key, int otherKey, Field counted, List<Field> fields) {
      int[] clusterOfRow =
          key == otherKey ? codes.get(key) : Indices.pairs(codes.get(key), codes.get(otherKey));
      return Gram.of(clusterOfRow, blocks.collect(Lists.concat(List.of(counted), fields)));
    }

    @Override
    public boolean nests(int finer, int coarser, Field counted) {
      double[] counts = blocks.collect(counted);
      int[] fine = codes.get(finer);
      int[] coarse = codes.get(coarser);
      int[] seen = new int[Indices.range(fine)];
      for (int row = 0; row < fine.length; row++) {
        if (counts[row] > 0) {
          if (seen[fine[row]] > 0 && seen[fine[row]] != coarse[row] + 1) {
            return false;
          }
          seen[fine[row]] = coarse[row] + 1;
        }
      }
      return true;
    }
  }
}
