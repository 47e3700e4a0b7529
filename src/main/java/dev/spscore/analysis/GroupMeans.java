package dev.spscore.analysis;

import dev.spscore.model.Block;
import dev.spscore.model.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.DesignTraces;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The groups' mean residuals against their sizes, in the outcome's units. Many groups are merged
 * into points that each stand for several of much the same size and mean.
 *
 * @param counts the groups that each point stands for
 * @param deviation of a group's mean under independence, times the root of its size
 * @param outside the groups whose means are beyond {@link #BAND} such deviations
 * @param forward whether the residuals are a panel's forward deviations
 */
public record GroupMeans(
    double[] sizes,
    double[] means,
    double[] counts,
    double deviation,
    long groups,
    long outside,
    boolean forward) {
  public static final double BAND = 1.96;

  /** Empty without groups, and where their own effects leave every mean at zero. */
  static Optional<GroupMeans> of(FittedRows rows, DesignTraces traces) {
    if (!rows.facts().hasGroups()) {
      return Optional.empty();
    }
    Field u = rows.residuals();
    Totals first =
        rows.sum(
            (block, totals) ->
                block.groups().ifPresent(groups -> addScales(block, groups, u, totals)));
    if (first.value("weights") == 0) {
      return Optional.empty();
    }
    // Effects and regressors take up part of a group's mean. A group's block of W is w(11' − I),
    // so tr(MW) tells by how much 1'M1 differs from the group's part of tr M.
    int freedom = rows.facts().freedom();
    double kept =
        freedom * (1.0 / rows.facts().rows() + traces.errorForm().mean() / first.value("weights"));
    double variance = first.value("squares") / freedom;
    double between =
        first.value("between")
            + first.indexed("wide").values().stream().mapToDouble(sums -> sums[1] * sums[1]).sum();
    if (between < 1e-12 * first.value("squares") || !(kept > 0)) {
      return Optional.empty();
    }
    double deviation = Math.sqrt(kept * variance);
    Points points = new Points(deviation, first.value("groups") > Plots.MOST_POINTS);
    Totals found = rows.sum((block, totals) -> points.addWhole(block, u, totals));
    first.indexed("wide").forEach((group, sums) -> points.add(-1 - group, sums[0], sums[1], found));
    List<double[]> all = List.copyOf(found.indexed("points").values());
    double scale = rows.responseScale();
    return Optional.of(
        new GroupMeans(
            all.stream().mapToDouble(point -> point[1] / point[0]).toArray(),
            all.stream().mapToDouble(point -> point[2] / point[0] / scale).toArray(),
            all.stream().mapToDouble(point -> point[0]).toArray(),
            deviation / scale,
            Math.round(all.stream().mapToDouble(point -> point[0]).sum()),
            found.count("outside"),
            rows.facts().forward()));
  }

  /** Each group's rows in this block, and the sum of their residuals. */
  private static double[][] sums(Block block, Block.Groups groups, Field u) {
    double[][] sums = new double[2][groups.linkWeights().length];
    double[] residuals = u.on(block);
    for (int row = 0; row < block.own(); row++) {
      sums[0][groups.groupOfRow()[row]]++;
      sums[1][groups.groupOfRow()[row]] += residuals[row];
    }
    return sums;
  }

  private static void addScales(Block block, Block.Groups groups, Field u, Totals totals) {
    double[][] sums = sums(block, groups, u);
    totals.add("squares", block.dot(u, u));
    totals.add("weights", Vectors.dot(sums[0], groups.linkWeights()));
    if (groups.wide().length == 0) {
      totals.add("between", Vectors.squaredNorm(sums[1]));
      totals.add("groups", (double) Arrays.stream(sums[0]).filter(size -> size > 1).count());
    }
    for (int group = 0; group < groups.wide().length; group++) {
      totals.addAt("wide", groups.wide()[group], sums[0][group], sums[1][group]);
    }
  }

  private record Points(double deviation, boolean merged) implements Serializable {
    void addWhole(Block block, Field u, Totals totals) {
      block
          .groups()
          .filter(groups -> groups.wide().length == 0)
          .ifPresent(
              groups -> {
                double[][] sums = sums(block, groups, u);
                for (int group = 0; group < sums[0].length; group++) {
                  add(
                      (long) block.number() << Integer.SIZE | group,
                      sums[0][group],
                      sums[1][group],
                      totals);
                }
              });
    }

    void add(long group, double size, double sum, Totals totals) {
      if (size < 2) {
        return;
      }
      double z = sum / Math.sqrt(size) / deviation;
      totals.add("outside", Math.abs(z) > BAND ? 1 : 0);
      // Steps grow with the size and with |z|, which bounds the number of points.
      long bin =
          Math.round(20 * Math.log(size)) * 4096
              + Math.round(Math.copySign(20 * Math.log1p(Math.abs(z) / 2), z));
      totals.addAt("points", merged ? bin : group, 1, size, sum / size);
    }
  }
}
