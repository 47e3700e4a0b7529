package dev.spscore.analysis.plot;

import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.FormTraces;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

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

  /**
   * Over the groups that lie in one block: how many have several rows, and the squares of their
   * sums of residuals.
   *
   * @param weights each row's link weight, summed over all rows
   * @param wide the rows of each other group, and the sum of their residuals
   */
  private record Scales(double groups, double between, double weights, ByIndex wide) {}

  /** For each point its groups, and the sums of their sizes and of their means. */
  private record Found(ByIndex points, double outside) {}

  /** Empty without groups, and where their own effects leave every mean at zero. */
  static Later<Optional<GroupMeans>> of(FittedRows rows, DesignTraces traces) {
    if (!rows.facts().hasGroups()) {
      return Later.of(Optional.empty());
    }
    Field u = rows.residuals();
    return rows.blocks()
        .ask(Scales.class, block -> scales(block, u))
        .then(scales -> traces.whenErrorFormIsKnown().then(form -> of(rows, scales, form)));
  }

  private static Later<Optional<GroupMeans>> of(FittedRows rows, Scales scales, FormTraces form) {
    Field u = rows.residuals();
    double squares = rows.response().residualSquares();
    // Effects and regressors take up part of a group's mean. A group's block of W is w(11' − I),
    // so tr(MW) tells by how much 1'M1 differs from the group's part of tr M.
    double kept = 1.0 / rows.facts().rows() + form.mean() / scales.weights;
    double between =
        scales.between
            + Vectors.squaredNorm(Vectors.of(scales.wide.sums().values(), sums -> sums[1]));
    if (scales.weights == 0 || between < 1e-12 * squares || !(kept > 0)) {
      return Later.of(Optional.empty());
    }
    Points points = new Points(Math.sqrt(kept * squares), scales.groups > Plots.MOST_POINTS);
    return rows.blocks()
        .ask(Found.class, block -> points.ofWholeGroups(block, u))
        .map(found -> Optional.of(points.finish(found, scales.wide, rows)));
  }

  private static Scales scales(Block block, Field u) {
    ByIndex wide = new ByIndex();
    GroupWeights groups = block.neighbours().weights().groupsOfRows().orElse(null);
    if (groups == null) {
      return new Scales(0, 0, 0, wide);
    }
    double[] sums = groups.groupSums(u.on(block));
    int[] rows = Indices.counts(groups.membership());
    int[] numbers = block.neighbours().wide();
    IntStream.range(0, numbers.length)
        .forEach(group -> wide.add(numbers[group], rows[group], sums[group]));
    double weights = Vectors.sum(groups.linkWeightOfRow(), block.own());
    return numbers.length > 0
        ? new Scales(0, 0, weights, wide)
        : new Scales(
            (double) Arrays.stream(rows).filter(size -> size > 1).count(),
            Vectors.squaredNorm(sums),
            weights,
            wide);
  }

  private record Points(double deviation, boolean merged) implements Serializable {
    Found ofWholeGroups(Block block, Field u) {
      ByIndex points = new ByIndex();
      GroupWeights groups = block.neighbours().groups();
      double[] sums = block.neighbours().areWide() ? new double[0] : groups.groupSums(u.on(block));
      int outside = 0;
      for (int group = 0; group < sums.length; group++) {
        outside +=
            add(
                (long) block.number() << Integer.SIZE | group,
                groups.sizes()[group],
                sums[group],
                points);
      }
      return new Found(points, outside);
    }

    GroupMeans finish(Found found, ByIndex wide, FittedRows rows) {
      long outside = Math.round(found.outside);
      for (Map.Entry<Long, double[]> group : wide.sums().entrySet()) {
        outside += add(-1 - group.getKey(), group.getValue()[0], group.getValue()[1], found.points);
      }
      List<double[]> all = List.copyOf(found.points.sums().values());
      double scale = rows.response().scale();
      return new GroupMeans(
          Vectors.of(all, point -> point[1] / point[0]),
          Vectors.of(all, point -> point[2] / point[0] / scale),
          Vectors.of(all, point -> point[0]),
          deviation / scale,
          Math.round(all.stream().mapToDouble(point -> point[0]).sum()),
          outside,
          rows.facts().forward());
    }

    /** Returns one if the group lies outside the band. */
    private int add(long group, double size, double sum, ByIndex points) {
      if (size < 2) {
        return 0;
      }
      double z = sum / Math.sqrt(size) / deviation;
      // Steps grow with the size and with |z|, which bounds the number of points.
      long bin =
          Math.round(20 * Math.log(size)) * 4096
              + Math.round(Math.copySign(20 * Math.log1p(Math.abs(z) / 2), z));
      points.add(merged ? bin : group, 1, size, sum / size);
      return Math.abs(z) > BAND ? 1 : 0;
    }
  }
}
