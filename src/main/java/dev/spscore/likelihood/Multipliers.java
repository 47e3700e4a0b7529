package dev.spscore.likelihood;

import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Weights;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * The mean diagonal entry and the mean row sum of G = W(I − λW)⁻¹, each with its slope in λ.
 *
 * @param error a bound on the error of the mean diagonal entry; zero if it is exact
 */
public record Multipliers(
    double direct, double directSlope, double total, double totalSlope, double error) {
  /**
   * The multipliers from the log-determinant, whose slope is −tr G.
   *
   * @param roots the roots of the case weights, by which each row was multiplied. They are undone,
   *     since impacts are those on the outcome itself.
   * @return empty if λ is out of range
   */
  public static Optional<Multipliers> of(SpatialFilter given, double lambda, double[] roots) {
    Weights weights = given.weights();
    if (lambda == 0) {
      return Optional.of(new Multipliers(0, 0, Vectors.mean(weights.rowSums()), 0, 0));
    }
    SpatialFilter filter = given.covering(lambda).orElse(null);
    if (filter == null) {
      return Optional.empty();
    }
    double room =
        Math.min(lambda - filter.admissible().lower(), filter.admissible().upper() - lambda);

    DoubleUnaryOperator logDeterminant = filter.logDeterminant().near(lambda);
    double step = 1e-3 * Math.min(room, filter.admissible().upper());
    double[] f = Vectors.of(5, i -> logDeterminant.applyAsDouble(lambda + (i - 2) * step));
    int units = weights.crossSection().size();
    double[] once = filter.multiplierTimes(lambda, roots);
    double[] back = Vectors.each(roots, root -> 1 / (root * roots.length));
    return Optional.of(
        new Multipliers(
            (8 * (f[1] - f[3]) - f[0] + f[4]) / (12 * step * units),
            (f[0] + f[4] - 16 * (f[1] + f[3]) + 30 * f[2]) / (12 * step * step * units),
            Vectors.dot(back, once),
            Vectors.dot(back, filter.multiplierTimes(lambda, once)),
            filter.logDeterminant().accuracy(lambda).slope() / units));
  }

  /**
   * The multipliers for groups, from the rows that have each number of neighbours, and the weight
   * of their links.
   *
   * @param rootRatio over the rows with a given number of neighbours, the mean of a group's mean
   *     root of the case weights divided by the row's own; one without case weights
   */
  public static Optional<Multipliers> ofGroups(
      Map<Integer, Long> neighbourCounts,
      IntToDoubleFunction linkWeight,
      IntToDoubleFunction rootRatio,
      double lambda) {
    double rows = (double) neighbourCounts.values().stream().mapToLong(count -> count).sum();
    double[] sums = new double[4];
    for (Map.Entry<Integer, Long> size : neighbourCounts.entrySet()) {
      int others = size.getKey();
      double weight = others == 0 ? 0 : linkWeight.applyAsDouble(others);
      if (lambda * weight * others >= 1 || -lambda * weight >= 1) {
        return Optional.empty();
      }
      double ofMean = weight * others / (1 - lambda * weight * others);
      double ofRest = -weight / (1 + lambda * weight);
      double direct = (ofMean + others * ofRest) / (others + 1);
      double slope = (ofMean * ofMean + others * ofRest * ofRest) / (others + 1);
      double ratio = rootRatio.applyAsDouble(others);
      double[] ofSize = {
        direct,
        slope,
        ratio * ofMean + (1 - ratio) * ofRest,
        ratio * ofMean * ofMean + (1 - ratio) * ofRest * ofRest
      };
      Vectors.addScaled(sums, size.getValue() / rows, ofSize);
    }
    return Optional.of(new Multipliers(sums[0], sums[1], sums[2], sums[3], 0));
  }
}
