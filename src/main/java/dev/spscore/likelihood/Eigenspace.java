package dev.spscore.likelihood;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the data hold in a part of an eigenspace of a W of groups: the means of the groups of one
 * size, or the deviations from those means.
 *
 * @param groupSize for the means, the groups' size, as a shock gives the means the variance σ²(1 +
 *     groupSize·φ); zero for the deviations
 * @param count the part's dimension
 * @param within the part's dimension after the effects are removed. Only a whole eigenspace has a
 *     whole number.
 * @param gram the cross-products within the part of the regressors' orthonormal columns Q and,
 *     last, of the scaled residuals u/‖u‖
 */
record Eigenspace(double value, int groupSize, double count, double within, double[][] gram) {
  /** The parts merged into one space for each eigenvalue that the effects leave something of. */
  static List<Eigenspace> merged(List<Eigenspace> parts) {
    Map<Double, Eigenspace> byValue = new TreeMap<>();
    parts.forEach(part -> byValue.merge(part.value, part, Eigenspace::and));
    return Lists.filter(byValue.values(), space -> space.within > 0.5);
  }

  private Eigenspace and(Eigenspace more) {
    return new Eigenspace(
        value,
        groupSize,
        count + more.count,
        within + more.within,
        Vectors.columns(gram.length, i -> Vectors.plus(gram[i], 1, more.gram[i])));
  }

  /** This space with other cross-products. */
  Eigenspace with(double[][] others) {
    return new Eigenspace(value, groupSize, count, within, others);
  }

  /**
   * A few rows that have the spaces' cross-products, as columns: those of Q, u/‖u‖, and last each
   * row's eigenvalue.
   */
  static double[][] standIns(List<Eigenspace> spaces, int rank) {
    List<double[]> rows = new ArrayList<>();
    for (Eigenspace space : spaces) {
      for (double[] row : Matrices.rowsWithGram(space.gram)) {
        rows.add(Matrices.flattened(row, new double[] {space.value}));
      }
    }
    return Vectors.columns(rank + 2, j -> Vectors.of(rows, row -> row[j]));
  }
}
