package dev.spscore.statistic;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Periods;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.RobustScores.Score;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  private static final long serialVersionUID = 1;

  private final ResidualMaker maker;
  private final Weights lagWeights;
  private final Periods periods;
  private final boolean restoresRows;
  private final int[] unitOfRow;

  /** √(cᵢ/Mᵢᵢ), which turns u into v. */
  private final double[] scale;

  private final Prepared errorForm;
  private final Prepared lagForm;

  @FunctionalInterface
  private interface Formula extends Serializable {
    double of(RobustScores scores);
  }

  /** A form, or why there is none. */
  private record Prepared(@Nullable HollowForm form, String failure) implements Serializable {}

  UnequalVarianceStatistics(DesignMatrices given) {
    Design design = given.design.absorbing();
    DesignMatrices matrices = design.equals(given.design) ? given : new DesignMatrices(design);
    maker = design.residualMaker();
    lagWeights = design.lagWeights();
    periods = design.periods();
    restoresRows = given.design.usesForwardDeviations();
    unitOfRow = periods.unitOfRow();
    scale = maker.leverageScale();
    if (design.absorbsUnits()) {
      int[] linked = new int[periods.units()];
      IntStream.range(0, scale.length)
          .filter(
              row -> lagWeights.neighbourCount(row) + design.errorWeights().neighbourCount(row) > 0)
          .forEach(row -> linked[unitOfRow[row]]++);
      Arrays.setAll(
          scale, row -> scale[row] * Math.sqrt(1 - 1.0 / Math.max(1, linked[unitOfRow[row]])));
    }
    errorForm = prepare(design.errorWeights(), matrices.errorForm.get());
    lagForm = design.hasOneMatrix() ? errorForm : prepare(lagWeights, matrices.lagForm.get());
  }

  private Prepared prepare(Weights weights, QuadraticForm form) {
    try {
      return new Prepared(new HollowForm(weights, maker, form), "");
    } catch (NumericalFailure failure) {
      return new Prepared(null, failure.reason());
    }
  }

  private static SpatialTest test(String id, Question question, Formula formula) {
    return SpatialTest.fromFits(
            id,
            question,
            (prepared, many) -> {
              UnequalVarianceStatistics tests = prepared.matrices().unequalVariances.get();
              return new FittedStatistic(
                  tests.nanos(),
                  (fits, notes) ->
                      formula.of(
                          fits.shared(tests, Parts.class, () -> tests.new Parts(fits.response()))));
            })
        .merged(new SpatialTest.FromScores(formula::of))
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
                    : Optional.of(
                        "two large sets of effects cross, and it needs their exact leverages"));
  }

  /** A quarter of the time that the four share. */
  private double nanos() {
    int rank = maker.columns().length;
    return 5000
        + 0.25
            * ((4.0 + 2 * rank) * lagWeights.productCost()
                + maker.rows() * (maker.effects().isEmpty() ? 50 : 300)
                + 2.0 * periods.units() * rank * rank);
  }

  private static double error(RobustScores scores) {
    return scores
        .quadratic(false)
        .standardized(
            "the effects or regressors absorb all that the errors of neighbours could share, as when each group has an effect of its own");
  }

  private static double robustLag(RobustScores scores) {
    return scores
        .linear()
        .standardized(
            "the neighbours' fitted values add nothing to the regressors, so a lag and error dependence cannot be told apart");
  }

  private static double lag(RobustScores scores) {
    Score quadratic = scores.quadratic(true);
    return new Score(
            quadratic.value() + scores.linear().value(),
            quadratic.variance() + scores.linear().variance())
        .standardized(Statistic.NO_VARIANCE);
  }

  private static double joint(RobustScores scores) {
    if (!scores.hasOneMatrix()) {
      throw new NumericalFailure("it needs one matrix for the lag and the errors");
    }
    return ScoreStatistics.square(error(scores)) + ScoreStatistics.square(robustLag(scores));
  }

  /** What the four tests take from one response. */
  private final class Parts implements RobustScores {
    private final double[] residuals;
    private final RectangularRows byUnit;
    private final Score linear;
    private final Map<HollowForm, Score> quadratics = new HashMap<>();

    Parts(double[] response) {
      double[] y = restoresRows ? periods.restore(response) : response;
      residuals = maker.residual(y);
      if (LeastSquares.isPerfect(Vectors.squaredNorm(residuals), Vectors.squaredNorm(y))) {
        throw new NumericalFailure(LeastSquares.PERFECT_FIT);
      }
      byUnit =
          RectangularRows.indicators(unitOfRow, periods.units(), Vectors.product(residuals, scale));
      double[] lagged = lagWeights.times(Vectors.plus(y, -1, residuals));
      double[] m = maker.residual(lagged);
      linear =
          Score.linear(
              Vectors.dot(residuals, m),
              Vectors.squaredNorm(byUnit.transposed().times(m)),
              Vectors.squaredNorm(m),
              Vectors.squaredNorm(Vectors.centred(maker.effects().residual(lagged))),
              Vectors.squaredNorm(lagged));
    }

    @Override
    public Score linear() {
      return linear;
    }

    @Override
    public boolean hasOneMatrix() {
      return errorForm.form == lagForm.form;
    }

    @Override
    public Score quadratic(boolean lag) {
      Prepared prepared = lag ? lagForm : errorForm;
      if (prepared.form == null) {
        throw new NumericalFailure(prepared.failure);
      }
      return quadratics.computeIfAbsent(
          prepared.form, form -> form.vanishes() ? Score.NONE : form.score(residuals, byUnit));
    }
  }
}
