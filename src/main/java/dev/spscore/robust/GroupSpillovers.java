package dev.spscore.robust;

import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.engine.PerBlock;
import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.GroupForm;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link Spillovers} for one W of groups. G is then a W of the same groups with other weights,
 * plus a diagonal that ℓ takes up. So H is the het- tests' matrix for those weights, and everything
 * is exact.
 */
public record GroupSpillovers(BlockDesign design, Interval range) implements Spillovers {
  @Override
  public Interval range(boolean lag) {
    return range;
  }

  @Override
  public boolean keepsEffects() {
    return design.keepsEffects().get();
  }

  /**
   * For each group, G's eigenvalue on the group's mean if {@code ofMean}, and otherwise on the
   * deviations from the mean.
   */
  private static double[] eigenvalues(GroupWeights groups, double a, boolean ofMean) {
    return Vectors.of(
        groups.groups(),
        group -> {
          double w = groups.linkWeights()[group] * (ofMean ? groups.sizes()[group] - 1 : -1);
          return w / (1 - a * w);
        });
  }

  private static double[] linkWeights(GroupWeights groups, double a) {
    double[] gaps = Vectors.plus(eigenvalues(groups, a, true), -1, eigenvalues(groups, a, false));
    return Vectors.of(gaps.length, group -> gaps[group] / groups.sizes()[group]);
  }

  private static Field diagonal(double a) {
    return new Field(
        block -> {
          GroupWeights groups = block.neighbours().groups();
          return Vectors.pick(
              Vectors.plus(eigenvalues(groups, a, false), 1, linkWeights(groups, a)),
              groups.membership());
        });
  }

  /** The form H for the sum of the matrices G at the given values of the spatial parameters. */
  private static GroupForm form(BlockDesign filtered, double... values) {
    return new GroupForm(
        filtered,
        new PerBlock<>(
            block -> {
              Neighbours own = block.neighbours();
              GroupWeights groups = own.groups();
              double[] sum = new double[groups.groups()];
              Arrays.stream(values).forEach(a -> Vectors.addScaled(sum, 1, linkWeights(groups, a)));
              return new Neighbours(groups.withLinkWeights(sum), own.wide(), own.exports());
            }));
  }

  private static double value(FilteredRegression.Point point, boolean lag) {
    return lag ? point.lambda() : point.rho();
  }

  @Override
  public Centre centre(FilteredRegression.Point point, boolean lag) {
    double a = value(point, lag);
    return new Centre(lag, form(point.design(), a).centre().plus(1, diagonal(a)), Field.zeros());
  }

  @Override
  public Field times(FilteredRegression.Point point, Field x) {
    double lambda = point.lambda();
    Field means = design.blocks().groupMeans(List.of(x)).get(0);
    return new Field(block -> times(block, lambda, x.on(block), means.on(block)));
  }

  /** Gx, given the groups' means of x. */
  static double[] times(Block block, double a, double[] x, double[] means) {
    GroupWeights groups = block.neighbours().groups();
    double[] ofMean = eigenvalues(groups, a, true);
    double[] ofRest = eigenvalues(groups, a, false);
    int[] group = groups.membership();
    double[] product = new double[x.length];
    for (int row = 0; row < product.length; row++) {
      product[row] = ofMean[group[row]] * means[row] + ofRest[group[row]] * (x[row] - means[row]);
    }
    return product;
  }

  @Override
  public Variances variances(FilteredRegression.Point point, List<Centre> centres, Field v) {
    double[] values = Vectors.of(centres, centre -> value(point, centre.lag()));
    List<Field> weights =
        Lists.of(values.length, j -> centres.get(j).weights().plus(-1, diagonal(values[j])));
    List<Later<Double>> own =
        Lists.of(values.length, j -> form(point.design(), values[j]).variance(weights.get(j), v));
    if (values.length == 1) {
      return new Variances(new double[][] {{own.get(0).get()}}, 0);
    }
    double ofSum =
        form(point.design(), values).variance(weights.get(0).plus(1, weights.get(1)), v).get();
    double across = (ofSum - own.get(0).get() - own.get(1).get()) / 2;
    return new Variances(
        new double[][] {{own.get(0).get(), across}, {across, own.get(1).get()}}, 0);
  }
}
