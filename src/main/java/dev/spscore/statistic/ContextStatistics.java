package dev.spscore.statistic;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.likelihood.Context;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.RobustScoring;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tests of the neighbours' regressors that allow absorbed effects. Both ask whether C = MWX
 * explains the residuals.
 *
 * @param lags the columns of C
 * @param rowSum the mean row sum of W, which is the size that a lagged regressor can have
 * @param scale the factor that turns u into v, the residuals enlarged for their leverage; null for
 *     the test that assumes equal variances
 */
record ContextStatistics(List<Field> lags, double rowSum, @Nullable Field scale)
    implements RowStatistic {
  static final SpatialTest ROBUST =
      SpatialTest.fromRows(
              "het-wx",
              Question.DURBIN,
              design ->
                  RobustScoring.residualScale(design)
                      .and(
                          prepare(design),
                          (scale, own) -> new ContextStatistics(own.lags, own.rowSum, scale)))
          .trusted(SpatialTest.Trust.ANY_VARIANCES)
          .on(Family.CROSS_SECTION, Family.FIXED, Family.POOLED, Family.RANDOM)
          .without(Assumption.values())
          .assuming(Assumption.WEAK_ERROR);
  static final SpatialTest WITH_EFFECTS =
      SpatialTest.fromRows("fe-lm-wx", Question.DURBIN, design -> prepare(design).map(own -> own))
          .on(Family.FIXED)
          .onRequest()
          .without(Assumption.CENTRED, Assumption.FREE_OF_ORIGIN)
          .assuming(Assumption.WEAK_ERROR);

  /** The lower triangle of C'C, and C'u. */
  private record Sums(double[][] gram, double[] scores) {}

  private static Later<ContextStatistics> prepare(BlockDesign design) {
    Blocks blocks = design.blocks();
    Later<Double> weights = blocks.dot(design.lagRowSums(), Field.ones());
    return design
        .maker()
        .residuals(blocks, design.laggedRegressors())
        .and(
            weights,
            (lags, total) ->
                new ContextStatistics(
                    Lists.map(lags, blocks::fixed), total / design.facts().rows(), null));
  }

  @Override
  public Later<Reading> on(FittedRows rows) {
    Field u = rows.residuals();
    double variance = rows.response().residualSquares() / rows.facts().rowsLeft();
    Later<Sums> sums = rows.blocks().ask(Sums.class, block -> sums(block, u));
    if (scale == null) {
      return sums.map(
          found ->
              read(
                  found,
                  Vectors.map(
                      Matrices.symmetric(found.gram), row -> Vectors.times(variance, row))));
    }
    Field v = u.times(scale);
    return sums.and(
        rows.blocks()
            .unitGram(
                block -> Vectors.columns(lags, lag -> Vectors.product(v.on(block), lag.on(block)))),
        this::read);
  }

  private Sums sums(Block block, Field residuals) {
    double[][] c = block.values(lags);
    return new Sums(
        Vectors.gram(c, block.own()), Vectors.dots(c, residuals.on(block), block.own()));
  }

  /** The χ² test of C'u, given its variance. */
  private Reading read(Sums sums, double[][] variance) {
    int[] kept = independent(Matrices.symmetric(sums.gram));
    double[] scores = Vectors.pick(sums.scores, kept);
    double statistic =
        Vectors.dot(
            scores, Vectors.dots(Matrices.inverse(Matrices.select(variance, kept)), scores));
    return Reading.of(
        kept.length == 0 ? Double.NaN : statistic,
        new NullLaw.ChiSquared(kept.length),
        kept.length == 0 ? DurbinStatistics.NOTHING_NEW : Statistic.NO_VARIANCE);
  }

  /**
   * The indices of the lagged regressors that add something to X and to the lagged regressors
   * before them.
   */
  private int[] independent(double[][] gram) {
    double[][] rest = Vectors.map(gram, double[]::clone);
    IntStream.Builder kept = IntStream.builder();
    for (int j = 0; j < gram.length; j++) {
      if (rest[j][j] > Context.ALIASED * Context.ALIASED * (gram[j][j] + rowSum * rowSum)) {
        kept.add(j);
        for (int i = j + 1; i < gram.length; i++) {
          Vectors.addScaled(rest[i], -rest[j][i] / rest[j][j], rest[j]);
        }
      }
    }
    return kept.build().toArray();
  }
}
