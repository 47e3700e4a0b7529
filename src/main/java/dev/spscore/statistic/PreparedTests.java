package dev.spscore.statistic;

import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.option.Effects;
import dev.spscore.support.Lazy;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Prepares batteries for a design. Those it makes share whatever they have in common. */
public final class PreparedTests {
  private final Design design;
  private final DesignMatrices matrices;
  private final Lazy<Models> models;

  private final Map<List<SpatialTest>, List<Battery>> repeated = new HashMap<>();

  public PreparedTests(Design design) {
    this.design = design;
    matrices = new DesignMatrices(design);
    models = new Lazy<>(() -> new Models(design));
  }

  public Design design() {
    return design;
  }

  public Models models() {
    return models.get();
  }

  /** Batteries to evaluate once, with notes on their fits. */
  public List<Battery> forData(List<SpatialTest> tests) {
    return prepare(tests, false);
  }

  /** Batteries to evaluate many times. */
  public List<Battery> forReplications(List<SpatialTest> tests) {
    return repeated.computeIfAbsent(tests, chosen -> prepare(chosen, true));
  }

  private List<Battery> prepare(List<SpatialTest> tests, boolean many) {
    List<Battery> batteries = new ArrayList<>();
    List<SpatialTest> summed = tests.stream().filter(test -> test.family().fromSums()).toList();
    if (!summed.isEmpty()) {
      batteries.add(new SumsBattery(matrices, summed));
    }
    List<SpatialTest> fitted = tests.stream().filter(test -> !test.family().fromSums()).toList();
    if (!fitted.isEmpty()) {
      FittedStatistics statistics =
          design.effects() == Effects.RANDOM
              ? new RandomEffectsStatistics(design, models(), many)
              : new ConditionalStatistics(design, models(), many);
      batteries.add(new FittedBattery(fitted, models(), statistics, !many));
    }
    return batteries;
  }

  /** The error or lag tests with other regressors, and any operator in the place of W. */
  public static Battery withOperator(
      List<SpatialTest> tests, Basis basis, Periods periods, Weights weights, Operator operator) {
    return new SumsBattery(
        new DesignMatrices(basis, periods, weights, weights, operator, () -> new double[0][]),
        tests);
  }

  /** Why a test of the right family cannot be run on this design, if it cannot. */
  public Optional<String> obstacle(SpatialTest test) {
    if (test == SpatialTest.LM_ERROR_HET && design.varianceColumns().length == 0) {
      return Optional.of("it needs --variance-by, the columns that the variance depends on");
    }
    if (test == SpatialTest.MORAN_EXACT && design.rows() > ExactMoranLaw.MOST_UNITS) {
      return Optional.of(
          "it needs every eigenvalue of an n × n matrix, which is limited to "
              + Text.whole(ExactMoranLaw.MOST_UNITS)
              + " units");
    }
    return test.family() == Family.RANDOM
        ? models().panel().obstacle(RandomEffectsStatistics.largestModel(test))
        : Optional.empty();
  }

  public NullLaw law(SpatialTest test) {
    return switch (test) {
      case MORAN_EXACT -> matrices.exactMoran.get();

      case LR_LAG, LR_ERROR, ROBUST_LM_LAG_WX, RE_LM_ANSELIN, RE_LR_ANSELIN, RE_LM_KKP, RE_LR_KKP ->
          new NullLaw.ChiSquared(1);
      case LM_SARMA, FE_LM_SARMA, POOLED_LM_SARMA, RE_LM_JOINT, RE_LR_JOINT ->
          new NullLaw.ChiSquared(2);
      case LM_WX, ROBUST_LM_WX -> new NullLaw.ChiSquared(matrices.durbinBasis.get().length);
      case LM_LAG_WX, LM_ERROR_WX -> new NullLaw.ChiSquared(matrices.durbinBasis.get().length + 1);
      case POOLED_LM_JOINT -> new NullLaw.ChiSquaredMixture();
      default -> new NullLaw.Normal(test.hasUpperTailOnly());
    };
  }

  /** Further figures that a report gives beside a defined statistic. */
  public Map<String, Double> details(SpatialTest test, double statistic) {
    return switch (test) {
      case MORAN, MORAN_EXACT -> MoranStatistics.details(matrices, statistic, true);
      case MORAN_UNCENTRED -> MoranStatistics.details(matrices, statistic, false);
      default -> Map.of();
    };
  }

  /** Whether u'Wu/u'u is the same for every response, as with a dummy for each of equal groups. */
  public boolean regressorsAbsorbWeights() {
    return Double.isNaN(matrices.errorForm.get().centredTrace());
  }

  /** The mean of the LM error statistic under the null and normal errors, where zero is assumed. */
  public double errorTestNullMean() {
    return design.rows() * matrices.errorForm.get().mean() / Math.sqrt(matrices.errorTrace.get());
  }
}
