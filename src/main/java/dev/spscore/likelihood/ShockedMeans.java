package dev.spscore.likelihood;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * The groups' means, divided by their standard deviation under a shock with the variance ratio φ.
 *
 * @param at for any φ, one entry for each eigenvalue
 */
record ShockedMeans(RatioAxis axis, DoubleFunction<List<Whitened>> at) {
  /**
   * An eigenspace with its cross-products divided by their variance under the shock, and its part
   * of the log-determinant of the errors' variance.
   */
  record Whitened(Eigenspace space, double logVariance) {}

  /**
   * The shocked means where the effects keep each size of group apart from the others, as when
   * there are no effects.
   */
  static ShockedMeans bySize(List<Eigenspace> means, RatioAxis axis) {
    return new ShockedMeans(
        axis,
        ratio ->
            Lists.map(
                Eigenspace.merged(divided(means, ratio)),
                space -> new Whitened(space, logVariance(means, space.value(), ratio))));
  }

  private static List<Eigenspace> divided(List<Eigenspace> means, double ratio) {
    return Lists.map(
        means,
        part ->
            part.with(
                Vectors.map(
                    part.gram(), row -> Vectors.times(1 / (1 + part.groupSize() * ratio), row))));
  }

  private static double logVariance(List<Eigenspace> means, double value, double ratio) {
    return Vectors.sum(
        Vectors.of(
            means,
            part ->
                part.value() == value ? part.within() * Math.log1p(part.groupSize() * ratio) : 0));
  }
}
