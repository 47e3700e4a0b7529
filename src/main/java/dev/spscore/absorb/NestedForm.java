package dev.spscore.absorb;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.weights.GroupWeights;
import java.util.Arrays;
import java.util.Optional;

/**
 * A shortcut to {@link UnitForm} for groups that lie within levels, when each row is a unit. In a
 * level of m rows, N(W + W' + Δ)N is S − 1z' − z1', where S = W + W' + Δ and z = S1/m − 1'S1/2m².
 * In a group, S is 2w(11' − I) + Δ.
 */
final class NestedForm implements UnitForm.Prepared {
  private final GroupWeights groups;
  private final int[] levelOfGroup;
  private final int levels;
  private final double[] delta;
  private final double[] z;
  private final Lazy<UnitForm.Prepared> general;

  private NestedForm(
      GroupWeights groups,
      int[] levelOfGroup,
      LevelMeans means,
      double[] delta,
      Lazy<UnitForm.Prepared> general) {
    this.groups = groups;
    this.levelOfGroup = levelOfGroup;
    this.delta = delta;
    this.general = general;
    levels = means.rank();
    int[] groupOfRow = groups.membership();
    double[] inverse = means.inverseSizes();
    double[] shifts = groups.groupSums(delta);
    double[] rowSums = new double[shifts.length];
    double[] totals = new double[levels];
    for (int group = 0; group < shifts.length; group++) {
      rowSums[group] = 2 * groups.linkWeights()[group] * (groups.sizes()[group] - 1);
      totals[levelOfGroup[group]] += shifts[group] + rowSums[group] * groups.sizes()[group];
    }
    double[] shares = Vectors.pick(inverse, levelOfGroup);
    Arrays.setAll(
        shifts, group -> rowSums[group] - totals[levelOfGroup[group]] * shares[group] / 2);
    z = new double[delta.length];
    for (int row = 0; row < z.length; row++) {
      z[row] = (delta[row] + shifts[groupOfRow[row]]) * shares[groupOfRow[row]];
    }
  }

  /**
   * The shortcut; empty unless there are levels, there are no case weights, and no group has rows
   * in two levels.
   */
  static Optional<UnitForm.Prepared> of(
      LevelMeans means, GroupWeights groups, double[] delta, Lazy<UnitForm.Prepared> general) {
    return means.rank() == 0 || means.isWeighted()
        ? Optional.empty()
        : Indices.coarseOf(groups.membership(), groups.groups(), means.levelOfRow())
            .map(levels -> new NestedForm(groups, levels, means, delta, general));
  }

  @Override
  public UnitForm.Sizes over(int[] unitOfRow, double[] v) {
    return unitOfRow.length > 0
        ? general.get().over(unitOfRow, v)
        : new UnitForm.Sizes(new Lazy<>(() -> squaredNorm(v)), new Lazy<>(() -> diagonal(v)));
  }

  private double[] diagonal(double[] v) {
    double[] diagonal = new double[v.length];
    for (int row = 0; row < v.length; row++) {
      diagonal[row] = v[row] * v[row] * (delta[row] - 2 * z[row]);
    }
    return diagonal;
  }

  /** Σsᵢsⱼ(Sᵢⱼ − zᵢ − zⱼ)² for s = v², from each group's Σs, Σsz and Σsz². */
  private double squaredNorm(double[] v) {
    int[] groupOfRow = groups.membership();
    double[][] byGroup = new double[3][levelOfGroup.length];
    double[] own = new double[levelOfGroup.length];
    for (int row = 0; row < v.length; ) {
      int group = groupOfRow[row];
      double link = 2 * groups.linkWeights()[group];
      double sum = 0;
      double along = 0;
      double squares = 0;
      double diagonal = 0;
      for (; row < v.length && groupOfRow[row] == group; row++) {
        double s = v[row] * v[row];
        sum += s;
        along += s * z[row];
        squares += s * z[row] * z[row];
        // The correction for a diagonal that is Δ, and not the link's weight.
        diagonal += s * s * (delta[row] - link) * (delta[row] + link - 4 * z[row]);
      }
      byGroup[0][group] += sum;
      byGroup[1][group] += along;
      byGroup[2][group] += squares;
      own[group] += diagonal;
    }
    double[][] byLevel = new double[3][levels];
    for (int group = 0; group < own.length; group++) {
      double linked = 2 * groups.linkWeights()[group] * byGroup[0][group];
      own[group] += linked * (linked - 4 * byGroup[1][group]);
      for (int sum = 0; sum < byLevel.length; sum++) {
        byLevel[sum][levelOfGroup[group]] += byGroup[sum][group];
      }
    }
    return Vectors.sum(own, own.length)
        + 2 * Vectors.dot(byLevel[0], byLevel[2])
        + 2 * Vectors.squaredNorm(byLevel[1]);
  }
}
