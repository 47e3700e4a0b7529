package dev.spscore.analysis.plot;

import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.GroupTotals;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.FormTraces;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The groups' mean residuals against their sizes, in the outcome's units. Many groups are merged
 * into points that each stand for several of much the same size and mean.
 *
 * @param counts the groups that each point stands for
 * @param deviation the standard deviation of a group's mean under independence, times the root of
 *     its size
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
   * The number of groups with several rows, the sum of squares of the groups' residual totals, and
   * the sum of all rows' link weights.
   */
  private record Scales(double groups, double between, double weights) {}

  /**
   * For each point, its number of groups and the sums of their sizes and of their means; and the
   * number of groups outside the band.
   */
  private record Found(ByIndex points, double outside) {}

  /**
   * The groups' means; empty without groups, or where the groups' own effects leave every mean at
   * zero.
   */
  static Later<Optional<GroupMeans>> of(FittedRows rows, DesignTraces traces) {
    if (!rows.facts().hasGroups()) {
      return Later.of(Optional.empty());
    }
    return askOfGroups(rows, Scales.class, GroupMeans::scales)
        .then(scales -> traces.whenErrorFormIsKnown().then(form -> of(rows, scales, form)));
  }

  private static Later<Optional<GroupMeans>> of(FittedRows rows, Scales scales, FormTraces form) {
    double squares = rows.response().residualSquares();
    // Effects and regressors take up part of a group's mean. A group's block of W is w(11' − I),
    // so tr(MW) tells by how much 1'M1 differs from the group's part of tr M.
    double kept = 1.0 / rows.facts().rows() + form.mean() / scales.weights;

    if (scales.weights == 0 || scales.between < 1e-12 * squares || !(kept > 0)) {
      return Later.of(Optional.empty());
    }
    Points points = new Points(Math.sqrt(kept * squares), scales.groups > Plots.MOST_POINTS);
    return askOfGroups(rows, Found.class, points::of)
        .map(found -> Optional.of(points.finish(found, rows)));
  }

  /**
   * Asks for a sum over whole groups, each given as its number of rows and its totals of residuals
   * and of link weights.
   */
  private static <R extends Record> Later<R> askOfGroups(
      FittedRows rows, Class<R> type, Keyed.Step<R> part) {
    Field weights = Field.cheap(block -> block.neighbours().groups().linkWeightOfRow());
    return GroupTotals.ask(rows.blocks(), List.of(rows.residuals(), weights), type, part);
  }

  private static Scales scales(Keyed groups) {
    double[][] sums = groups.values();
    return new Scales(
        (double) Arrays.stream(sums[0]).filter(size -> size > 1).count(),
        Vectors.squaredNorm(sums[1]),
        Vectors.sum(sums[2]));
  }

  private record Points(double deviation, boolean merged) implements Serializable {
    Found of(Keyed groups) {
      ByIndex points = new ByIndex();
      int outside = 0;
      for (int at = 0; at < groups.size(); at++) {
        outside += add(groups.keys()[at], groups.values()[0][at], groups.values()[1][at], points);
      }
      return new Found(points, outside);
    }

    GroupMeans finish(Found found, FittedRows rows) {
      List<double[]> all = List.copyOf(found.points.sums().values());
      double scale = rows.response().scale();
      return new GroupMeans(
          Vectors.of(all, point -> point[1] / point[0]),
          Vectors.of(all, point -> point[2] / point[0] / scale),
          Vectors.of(all, point -> point[0]),
          deviation / scale,
          Math.round(all.stream().mapToDouble(point -> point[0]).sum()),
          Math.round(found.outside),
          rows.facts().forward());
    }

    /** Adds a group to its point, and returns one if the group lies outside the band. */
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
