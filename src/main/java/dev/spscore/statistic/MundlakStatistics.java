package dev.spscore.statistic;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Caution;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Mundlak's (1978) test of random against fixed effects: Wald's test of the units' mean regressors,
 * clustered by unit.
 */
final class MundlakStatistics {
  static final SpatialTest TEST =
      SpatialTest.fromRows("mundlak", Question.CORRELATED_EFFECTS, MundlakStatistics::prepare)
          .on(Family.POOLED, Family.RANDOM, Family.FIXED)
          .onRequest()
          .without(Assumption.values())
          .assuming(Assumption.INDEPENDENT_UNITS);

  /**
   * With fewer units than this for each tested regressor, a 5% test rejects more than 7% of true
   * nulls.
   */
  private static final int ENOUGH_UNITS = 75;

  private MundlakStatistics() {}

  private static Later<RowStatistic> prepare(BlockDesign design) {
    if (design.facts().periods() == 1 || design.hasCaseWeights()) {
      return Later.of(undefined("it needs a panel, without case weights"));
    }
    Blocks blocks = design.blocks();
    if (blocks.areSharded()) {
      return Later.of(undefined("it needs the data in memory"));
    }
    // With absorbed effects the columns of Q will not do, as they would bring in the effects'
    // means.
    List<Field> regressors =
        design.facts().absorbs() ? design.varyingRegressors() : design.regressors();
    List<Field> totals = blocks.unitTotals(Lists.concat(List.of(Field.ones()), regressors));
    Field share = totals.get(0).map(rows -> rows == 0 ? 0 : 1 / rows);
    List<Field> means = Lists.map(totals.subList(1, totals.size()), total -> total.times(share));
    int units = design.facts().units();
    return design
        .maker()
        .residuals(blocks, means)
        .then(
            added ->
                blocks
                    .gram(added)
                    .map(
                        gram -> {
                          int[] kept = independent(gram);
                          List<Field> tested = Lists.of(kept, added::get);
                          double[][] inverse = Matrices.inverse(Matrices.select(gram, kept));
                          return kept.length == 0
                              ? undefined(
                                  "it needs a regressor that varies both over time and between the units' means. If the units' effects are absorbed, run it with --effects pooled or random")
                              : rows -> read(rows, tested, inverse, units);
                        }));
  }

  /**
   * The indices of the units' mean regressors that add something. The means of a regressor that is
   * constant over time, or the same for all units, add nothing.
   */
  private static int[] independent(double[][] gram) {
    int[] kept = {};
    for (int j = 0; j < gram.length; j++) {
      int[] more = Arrays.copyOf(kept, kept.length + 1);
      more[kept.length] = j;
      kept =
          Matrices.partialOut(Matrices.select(gram, more), kept.length)[kept.length][kept.length]
                  > 1e-12
              ? more
              : kept;
    }
    return kept;
  }

  private static RowStatistic undefined(String reason) {
    return rows -> Later.of(Reading.of(Double.NaN, new NullLaw.ChiSquared(1), reason));
  }

  private static Later<Reading> read(
      FittedRows rows, List<Field> means, double[][] inverse, int units) {
    int count = means.size();
    Field u = rows.residuals();
    Caution few =
        new Caution(
            "few units",
            "It rests on %s. With fewer than %s for each regressor that it tests, it rejects too often."
                .formatted(Text.count(units, "unit"), ENOUGH_UNITS));
    return rows.blocks()
        .gram(Lists.concat(means, List.of(u)))
        .then(
            gram -> {
              double[] score = Arrays.copyOf(gram[count], count);
              Field errors = u.plus(-1, Field.combination(means, Vectors.dots(inverse, score)));
              List<Field> scores = Lists.map(means, errors::times);
              return rows.blocks()
                  .unitGram(block -> block.values(scores))
                  .map(
                      meat ->
                          new Reading(
                              Observed.of(
                                  Vectors.dot(score, Vectors.dots(Matrices.inverse(meat), score)),
                                  "there are too few units for so many regressors"),
                              new NullLaw.ChiSquared(count),
                              Map.of(),
                              units < ENOUGH_UNITS * count ? List.of(few) : List.of()));
            });
  }
}
