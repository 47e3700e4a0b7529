package dev.spscore.statistic;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;

/** Every test, in the order of the reports. docs/tests.md gives the formulas. */
public final class Catalogue {
  /** New tests go at the end, so that each keeps its place in the results. */
  static final List<SpatialTest> TESTS =
      List.of(
          MoranStatistics.MORAN,
          MoranStatistics.UNCENTRED,
          ScoreStatistics.ERROR,
          StandardizedStatistics.ERROR,
          RegressionStatistics.OPG_ERROR,
          StandardizedStatistics.OPG_ERROR,
          RegressionStatistics.ERROR,
          RegressionStatistics.MODIFIED_ERROR,
          ScoreStatistics.LAG,
          StandardizedStatistics.LAG,
          RegressionStatistics.LAG,
          RegressionStatistics.OPG_LAG,
          ScoreStatistics.ROBUST_ERROR,
          ScoreStatistics.ROBUST_LAG,
          ScoreStatistics.SARMA,
          ScoreStatistics.COMPONENTS,
          StandardizedStatistics.COMPONENTS,
          MoranStatistics.EXACT,
          ConditionalStatistics.ERROR_GIVEN_LAG,
          ConditionalStatistics.LAG_GIVEN_ERROR,
          ConditionalStatistics.RATIO_LAG,
          ConditionalStatistics.RATIO_ERROR,
          ConditionalStatistics.HETEROSKEDASTIC,
          DurbinStatistics.REGRESSORS,
          DurbinStatistics.LAG_AND_REGRESSORS,
          DurbinStatistics.ROBUST_REGRESSORS,
          DurbinStatistics.ROBUST_LAG,
          DurbinStatistics.ERROR_AND_REGRESSORS,
          FixedEffectsStatistics.ERROR,
          FixedEffectsStatistics.STANDARDIZED_ERROR,
          FixedEffectsStatistics.LAG,
          FixedEffectsStatistics.ROBUST_ERROR,
          FixedEffectsStatistics.ROBUST_LAG,
          FixedEffectsStatistics.SARMA,
          PooledStatistics.ERROR,
          PooledStatistics.LAG,
          PooledStatistics.ROBUST_ERROR,
          PooledStatistics.ROBUST_LAG,
          PooledStatistics.SARMA,
          PooledStatistics.EFFECTS,
          PooledStatistics.JOINT,
          RandomEffectsStatistics.ERROR,
          RandomEffectsStatistics.STANDARDIZED_ERROR,
          GeneralizedPanelStatistics.JOINT,
          GeneralizedPanelStatistics.RATIO_JOINT,
          GeneralizedPanelStatistics.ANSELIN,
          GeneralizedPanelStatistics.RATIO_ANSELIN,
          GeneralizedPanelStatistics.KKP,
          GeneralizedPanelStatistics.RATIO_KKP,
          FixedEffectsStatistics.MORAN,
          FixedEffectsStatistics.STANDARDIZED_LAG,
          UnequalVarianceStatistics.ERROR,
          UnequalVarianceStatistics.LAG,
          UnequalVarianceStatistics.ROBUST_LAG,
          UnequalVarianceStatistics.SARMA,
          InstrumentedStatistics.ANSELIN_KELEJIAN,
          PesaranStatistics.CD,
          ContextStatistics.ROBUST,
          ContextStatistics.WITH_EFFECTS,
          AssignmentStatistics.RANDOM,
          GlmStatistics.MORAN,
          GlmStatistics.ROBUST,
          HausmanStatistics.ERROR,
          MundlakStatistics.TEST,
          SerialStatistics.JOINT,
          SerialStatistics.WITHIN_UNITS);

  /**
   * How many tests each earlier release had, since a release's checkpoints hold only its own tests.
   */
  public static final List<Integer> RELEASED_SIZES = List.of(49, 57);

  private Catalogue() {}

  public static SpatialTest named(String name) {
    return TESTS.stream()
        .filter(test -> test.id().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "Unknown test %s. %s"
                        .formatted(
                            Text.quote(name),
                            Names.hint(name, Lists.map(TESTS, SpatialTest::id)))));
  }

  public static int position(SpatialTest test) {
    return TESTS.indexOf(test);
  }

  static List<SpatialTest> of(Family family) {
    return Lists.filter(TESTS, test -> test.families().contains(family));
  }
}
