package dev.spscore.analysis.plot;

import dev.spscore.analysis.FitUnderTest;
import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.resample.Draws;
import dev.spscore.statistic.NullLaw;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;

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
    Map<String, Distribution> distributions,
    Optional<GroupMeans> groups,
    Optional<ResidualMap> map) {
  public static final int MOST_POINTS = 2000;
  private static final int BINS = 40;

  /** Counts in bins of equal width. */
  public record Histogram(double start, double width, double[] heights) {}

  /** A bootstrap density, and the asymptotic one on a grid that takes in the observed value. */
  public record Distribution(
      Histogram bootstrap, double[] grid, double[] asymptotic, double observed) {
    public static Distribution of(Draws draws, NullLaw law, double observed) {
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
      double[] grid = Vectors.of(2 * BINS, i -> low + (i + 0.5) * width / 2);
      return new Distribution(
          new Histogram(low, width, heights), grid, Vectors.each(grid, law::density), observed);
    }
  }

  /** These plots with hot spots on the map, given as {@link ResidualMap#withSpots} takes them. */
  public Plots withSpots(double[] spots) {
    return new Plots(
        residuals,
        laggedResiduals,
        slope,
        rows,
        neighbours,
        distributions,
        groups,
        map.map(own -> own.withSpots(spots)));
  }

  private record Points(ByIndex byPlace) {}

  public static Later<Plots> of(FitUnderTest tested, Map<String, Distribution> distributions) {
    FittedRows rows = tested.rows();
    boolean perfect = rows.isPerfect();
    Field u = rows.residuals();
    Field lagged = rows.laggedResiduals();
    int n = rows.facts().rows();
    Later<Points> found =
        rows.blocks()
            .ask(
                Points.class,
                block -> perfect ? new Points(new ByIndex()) : points(block, u, lagged, n));
    Later<Double> slope = rows.slope();
    Later<Optional<GroupMeans>> groups =
        perfect ? Later.of(Optional.empty()) : GroupMeans.of(rows, tested.traces());
    Optional<ResidualMap> map = perfect ? Optional.empty() : tested.map();
    Histogram neighbours = neighbours(rows.design().neighbourCounts());
    return Later.after(
        List.of(found, slope, groups),
        () ->
            new Plots(
                axis(rows, found.get(), 0),
                axis(rows, found.get(), 1),
                slope.get(),
                n,
                neighbours,
                distributions,
                groups.get(),
                map));
  }

  /** The block's share of the plotted points, where the sample has {@code rows} rows in all. */
  private static Points points(Block block, Field u, Field lagged, int rows) {
    ByIndex points = new ByIndex();
    long share = Math.min(block.own(), ((long) MOST_POINTS * block.own() + rows - 1) / rows);
    for (int i = 0; i < share; i++) {
      int row = (int) ((long) i * block.own() / share);
      points.add((long) block.number() * MOST_POINTS + i, u.on(block)[row], lagged.on(block)[row]);
    }
    return new Points(points);
  }

  private static double[] axis(FittedRows rows, Points found, int which) {
    List<double[]> points = List.copyOf(found.byPlace.sums().values());
    int shown = Math.min(MOST_POINTS, points.size());
    double scale = Math.sqrt(rows.facts().rows() / rows.response().residualSquares());
    return Vectors.of(
        shown, i -> scale * points.get((int) ((long) i * points.size() / shown))[which]);
  }

  private static Histogram neighbours(NavigableMap<Integer, Long> counts) {
    int least = counts.firstKey();
    int width = (counts.lastKey() - least) / BINS + 1;
    double[] heights = new double[(counts.lastKey() - least) / width + 1];
    counts.forEach((neighbours, units) -> heights[(neighbours - least) / width] += (double) units);
    return new Histogram(least, width, heights);
  }
}
