package dev.spscore.statistic;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Groups that each lie within one absorbed level. The groups' sums of e then tell what taking out
 * the levels' means does to e'e and to e'We, so that the rows need not be seen again.
 *
 * @param rowSums of W, in each group
 * @param linkTotals the sum of W's entries in each level
 */
record NestedGroups(
    int[] levelOfGroup, double[] rowSums, double[] inverseSizes, double[] linkTotals)
    implements Serializable {
  /** Empty unless W is one block for each group, and no group has rows in two levels. */
  static Optional<NestedGroups> of(Fold fold, LevelMeans levels) {
    int[] levelOfRow = levels.levelOfRow();
    if (!(fold instanceof Fold.Grouped groups)
        || groups.membership().length != levelOfRow.length
        || levels.isWeighted()) {
      return Optional.empty();
    }
    int[] groupOfRow = groups.membership();
    int[] sizes = Indices.counts(groupOfRow);
    int[] levelOfGroup = new int[sizes.length];
    IntStream.range(0, levelOfRow.length)
        .forEach(row -> levelOfGroup[groupOfRow[row]] = levelOfRow[row]);
    if (!Arrays.equals(Indices.lookUp(levelOfGroup, groupOfRow), levelOfRow)) {
      return Optional.empty();
    }
    double[] rowSums = new double[sizes.length];
    double[] linkTotals = new double[levels.rank()];
    for (int group = 0; group < sizes.length; group++) {
      rowSums[group] = groups.factors()[group] / 2 * (sizes[group] - 1);
      linkTotals[levelOfGroup[group]] += rowSums[group] * sizes[group];
    }
    return Optional.of(new NestedGroups(levelOfGroup, rowSums, levels.inverseSizes(), linkTotals));
  }

  /**
   * For one thread. Given the groups' sums, which it overwrites, it turns e into Ne in the rows of
   * moments e'We and e'e.
   */
  Consumer<double[]> open(Kernel kernel, double[] moments) {
    int lanes = kernel.lanes();
    double[] sums = new double[inverseSizes.length * lanes];
    double[] lagged = new double[sums.length];
    return groupSums -> {
      Arrays.fill(sums, 0);
      Arrays.fill(lagged, 0);
      kernel.addByCode(levelOfGroup, levelOfGroup.length, groupSums, sums);
      kernel.scaleInPlace(rowSums, 0, rowSums.length, groupSums);
      kernel.addByCode(levelOfGroup, levelOfGroup.length, groupSums, lagged);
      for (int level = 0; level < inverseSizes.length; level++) {
        for (int lane = 0, at = level * lanes; lane < lanes; lane++, at++) {
          double mean = sums[at] * inverseSizes[level];
          moments[lane] -= mean * (2 * lagged[at] - mean * linkTotals[level]);
          moments[lanes + lane] -= mean * sums[at];
        }
      }
    };
  }
}
