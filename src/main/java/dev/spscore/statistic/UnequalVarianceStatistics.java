package dev.spscore.statistic;

import dev.spscore.engine.Field;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Design;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.traces.FormTraces;
import dev.spscore.statistic.traces.QuadraticForm;
import dev.spscore.statistic.traces.RobustScores;
import dev.spscore.statistic.traces.RobustScores.Score;
import dev.spscore.statistic.traces.RobustScoring;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Optional;

/**
 * Tests that allow any variances, and in a panel any correlation of a unit's errors over time. They
 * are our own, after Kelejian and Prucha (2010) and Kline, Saggio and Sølvsten (2020).
 */
final class UnequalVarianceStatistics implements Serializable {
  static final SpatialTest ERROR =
      test("het-error", Question.ERROR, UnequalVarianceStatistics::error);
  static final SpatialTest LAG = test("het-lag", Question.LAG, UnequalVarianceStatistics::lag);
  static final SpatialTest ROBUST_LAG =
      test("het-robust-lag", Question.WHICH, UnequalVarianceStatistics::robustLag)
          .assuming(Assumption.WEAK_ERROR);
  static final SpatialTest SARMA =
      test("het-sarma", Question.JOINT, UnequalVarianceStatistics::joint).chiSquared(2);

  private final Periods periods;
  private final boolean restoresRows;
  private final RobustScoring lag;
  private final RobustScoring error;
  private final double nanos;

  @FunctionalInterface
  private interface Formula extends Serializable {
    double of(RobustScores scores);
  }

  UnequalVarianceStatistics(DesignMatrices given) {
    Design design = given.design.absorbing();
    DesignMatrices matrices = design.equals(given.design) ? given : new DesignMatrices(design);
    periods = design.periods();
    restoresRows = given.design.usesForwardDeviations();
    // Without islands, the given design and its absorbing form have the same M, and the given
    // design's traces are cheaper.
    DesignMatrices traces = design.lagWeights().islands() == 0 ? given : matrices;
    error = prepare(design, design.errorWeights(), matrices.errorForm(), traces.errorForm());
    lag =
        design.hasOneMatrix()
            ? error
            : prepare(design, design.lagWeights(), matrices.lagForm(), traces.lagForm());
    int rank = design.residualMaker().columns().length;
    // Each test is charged a quarter of the time that the four tests share.
    double perRow = (design.absorbs() ? 300 : 50) + 2.0 * rank * rank;
    double products = (4.0 + 4 * rank) * design.lagWeights().productCost();
    nanos = 10_000 + 0.25 * (products + design.rows() * perRow);
  }

  private static RobustScoring prepare(
      Design design, Weights weights, QuadraticForm form, FormTraces traces) {
    Field diagonal =
        Field.of(Vectors.plus(form.diagonal(), form.mean(), design.residualMaker().diagonal()));
    BlockDesign rows = BlockDesign.whole(design, weights);
    return RobustScoring.of(rows, diagonal, traces, weights.symmetricTrace()).get();
  }

  private RobustScores scores(double[] response) {
    double[] y = restoresRows ? periods.restore(response) : response;
    FittedRows rows = FittedRows.of(lag.design(), Field.of(y), 1).get();
    if (LeastSquares.isPerfect(rows.response().residualSquares(), Vectors.squaredNorm(y))) {
      throw new NumericalFailure(LeastSquares.PERFECT_FIT);
    }
    RobustScores own = lag.scores(rows);
    return error.equals(lag)
        ? own
        : new RobustScores(error.quadratic(rows.residuals()), own.lag(), own.linear(), false);
  }

  private FittedStatistic statistic(Formula formula) {
    return new FittedStatistic(
        nanos,
        (fits, notes) ->
            formula.of(fits.shared(this, RobustScores.class, () -> scores(fits.response()))));
  }

  private static SpatialTest test(String id, Question question, Formula formula) {
    return SpatialTest.fromFits(
            id,
            question,
            (prepared, many) -> prepared.matrices().unequalVariances.get().statistic(formula))
        .merged(new SpatialTest.FromScores(formula::of))
        .trusted(SpatialTest.Trust.ANY_VARIANCES)
        .on(Family.CROSS_SECTION, Family.FIXED, Family.POOLED, Family.RANDOM)
        .without(
            Assumption.CENTRED,
            Assumption.FEW_REGRESSORS,
            Assumption.EQUAL_VARIANCES,
            Assumption.UNCORRELATED_OVER_TIME,
            Assumption.SHARED_SHOCKS_REMAIN)
        .onlySchemes(Scheme.WILD)
        .bootstrappedOnRequest()
        .unless(
            prepared ->
                prepared.design().residualMaker().effects().isExact()
                    ? Optional.empty()
                    : Optional.of(RobustScoring.NEEDS_LEVERAGES));
  }

  private static double error(RobustScores scores) {
    return scores
        .error()
        .get()
        .standardized(
            "the effects or regressors absorb all that the errors of neighbours could share, as when each group has an effect of its own");
  }

  private static double robustLag(RobustScores scores) {
    return scores
        .linear()
        .get()
        .standardized(
            "the neighbours' fitted values add nothing to the regressors, so a lag and error dependence cannot be told apart");
  }

  private static double lag(RobustScores scores) {
    Score quadratic = scores.lag().get();
    Score linear = scores.linear().get();
    return new Score(quadratic.value() + linear.value(), quadratic.variance() + linear.variance())
        .standardized(Statistic.NO_VARIANCE);
  }

  private static double joint(RobustScores scores) {
    if (!scores.hasOneMatrix()) {
      throw new NumericalFailure("it needs one matrix for the lag and the errors");
    }
    return ScoreStatistics.square(error(scores)) + ScoreStatistics.square(robustLag(scores));
  }
}
