package dev.spscore.analysis;

import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Vectors;
import dev.spscore.resample.Draws;
import dev.spscore.statistic.NullLaw;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The data behind a report's pictures. Their size does not grow with the sample's.
 *
 * @param residuals standardized, for at most {@link #MOST_POINTS} evenly spaced rows
 * @param laggedResiduals W times the standardized residuals, for the same rows
 * @param slope of the lagged residuals on the residuals, over all rows
 */
public record Plots(
    double[] residuals,
    double[] laggedResiduals,
    double slope,
    int rows,
    Histogram neighbours,
    Map<String, Distribution> distributions) {
  public static final int MOST_POINTS = 2000;
  private static final int BINS = 40;

  /** Counts in bins of equal width. */
  public record Histogram(double start, double width, double[] heights) {}

  /** A bootstrap density, and the asymptotic one on a grid that takes in the observed value. */
  public record Distribution(
      Histogram bootstrap, double[] grid, double[] asymptotic, double observed) {
    static Distribution of(Draws draws, NullLaw law, double observed) {
      double[] sorted = draws.sorted();
      boolean squared = law.degreesOfFreedom().isPresent();
      // The outermost draws are left out, so that one of them cannot squeeze the picture.
      double low = squared ? 0 : Math.min(-3.5, sorted[sorted.length / 1000]);
      double high = Math.max(squared ? 10 : 3.5, sorted[sorted.length - 1 - sorted.length / 1000]);
      double width = (high - low) / BINS;
      double[] heights = new double[BINS];
      Arrays.stream(sorted)
          .filter(value -> value >= low && value < high)
          .forEach(
              value ->
                  heights[Math.min(BINS - 1, (int) ((value - low) / width))] +=
                      1 / (width * sorted.length));
      double[] grid =
          IntStream.range(0, 2 * BINS).mapToDouble(i -> low + (i + 0.5) * width / 2).toArray();
      return new Distribution(
          new Histogram(low, width, heights),
          grid,
          Arrays.stream(grid).map(law::density).toArray(),
          observed);
    }
  }

  static Plots of(Design design, LeastSquares fit, Map<String, Distribution> distributions) {
    double[] u = fit.residuals();
    double[] lagged = design.errorWeights().times(u);
    int shown = fit.isPerfect() ? 0 : Math.min(MOST_POINTS, u.length);
    int[] rows = IntStream.range(0, shown).map(i -> (int) ((long) i * u.length / shown)).toArray();
    double scale = 1 / Math.sqrt(fit.variance());
    return new Plots(
        Vectors.times(scale, Vectors.pick(u, rows)),
        Vectors.times(scale, Vectors.pick(lagged, rows)),
        Vectors.dot(u, lagged) / Vectors.squaredNorm(u),
        u.length,
        neighbours(design.lagWeights().crossSection()),
        distributions);
  }

  private static Histogram neighbours(Weights weights) {
    java.util.IntSummaryStatistics range =
        IntStream.range(0, weights.size()).map(weights::neighbourCount).summaryStatistics();
    int width = (range.getMax() - range.getMin()) / BINS + 1;
    double[] heights = new double[(range.getMax() - range.getMin()) / width + 1];
    for (int unit = 0; unit < weights.size(); unit++) {
      heights[(weights.neighbourCount(unit) - range.getMin()) / width]++;
    }
    return new Histogram(range.getMin(), width, heights);
  }
}
