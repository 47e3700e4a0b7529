package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Weights;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Tests that are functions of the same sweep over least-squares residuals. */
final class SumsBattery implements Battery {
  private static final long serialVersionUID = 1;

  private final List<SpatialTest> tests;
  private final Statistic[] statistics;
  private final Basis basis;
  private final int units;
  private final int durbinRank;
  private final List<Stage> stages;
  private final boolean sideBySide;
  private final double nanos;
  private final int blocks;

  SumsBattery(Factors factors, List<SpatialTest> tests) {
    this.tests = List.copyOf(tests);
    statistics = tests.stream().map(test -> statistic(test, factors)).toArray(Statistic[]::new);
    Set<Term> terms = EnumSet.noneOf(Term.class);
    for (Statistic statistic : statistics) {
      terms.addAll(statistic.terms());
    }
    basis = factors.basis;
    units = factors.periods.units();
    durbinRank = terms.contains(Term.DURBIN) ? factors.durbinBasis.get().length : 0;
    stages = Stages.of(factors, terms);
    sideBySide = factors.error instanceof Weights;
    blocks = terms.contains(Term.ERROR_TWICE) ? 3 : 2;
    double work =
        factors.error instanceof Weights weights
            ? 0.1 * weights.productCost()
            : 100.0 * basis.rows();
    nanos =
        20.0 * tests.size()
            + work * stages.size()
            + basis.rows() * (1.5 + 0.1 * basis.rank() * terms.size());
  }

  private static Statistic statistic(SpatialTest test, Factors factors) {
    return switch (test) {
      case MORAN, MORAN_EXACT -> MoranStatistics.centred(factors);
      case MORAN_UNCENTRED -> MoranStatistics.uncentred(factors);
      case LM_ERROR, FE_LM_ERROR, POOLED_LM_ERROR -> ScoreStatistics.error(factors);
      case LM_LAG, FE_LM_LAG, POOLED_LM_LAG -> ScoreStatistics.lag(factors);
      case ROBUST_LM_ERROR, FE_ROBUST_LM_ERROR, POOLED_ROBUST_LM_ERROR ->
          ScoreStatistics.robustError(factors);
      case ROBUST_LM_LAG, FE_ROBUST_LM_LAG, POOLED_ROBUST_LM_LAG ->
          ScoreStatistics.robustLag(factors);
      case LM_SARMA, FE_LM_SARMA, POOLED_LM_SARMA -> ScoreStatistics.joint(factors);
      case LM_SEC -> ScoreStatistics.components(factors);
      case SLM_ERROR -> StandardizedStatistics.error(factors);
      case SLM_OPG_ERROR -> StandardizedStatistics.outerProduct(factors);
      case SLM_LAG -> StandardizedStatistics.lag(factors);
      case SLM_SEC -> StandardizedStatistics.components(factors);
      case FE_SLM_ERROR -> StandardizedStatistics.fixedEffects(factors);
      case OPG_ERROR -> RegressionStatistics.outerProductError(factors);
      case OPG_LAG -> RegressionStatistics.outerProductLag(factors);
      case REG_ERROR -> RegressionStatistics.error(factors);
      case REG_ERROR_MODIFIED -> RegressionStatistics.modifiedError(factors);
      case REG_LAG -> RegressionStatistics.lag(factors);
      case LM_WX -> DurbinStatistics.regressors(factors);
      case LM_LAG_WX -> DurbinStatistics.lagAndRegressors(factors);
      case ROBUST_LM_WX -> DurbinStatistics.robustRegressors(factors);
      case ROBUST_LM_LAG_WX -> DurbinStatistics.robustLag(factors);
      case LM_ERROR_WX -> DurbinStatistics.errorAndRegressors(factors);
      case POOLED_LM_EFFECTS -> PooledStatistics.effects(factors);
      case POOLED_LM_JOINT -> PooledStatistics.joint(factors);
      default -> throw new IllegalArgumentException(test.id() + " needs a likelihood fit");
    };
  }

  @Override
  public List<SpatialTest> tests() {
    return tests;
  }

  @Override
  public double nanosPerResponse() {
    return nanos;
  }

  @Override
  public long scratchBytes() {
    return 64L * blocks * basis.rows();
  }

  @Override
  public Evaluator newEvaluator(Kernel offered) {
    Kernel kernel = sideBySide ? offered : Kernels.PLAIN;
    Sweep sweep = new Sweep(kernel, basis, units, durbinRank, stages);
    Outcomes outcomes = new Outcomes(statistics.length, kernel.lanes());
    return new Evaluator() {
      @Override
      public Kernel kernel() {
        return kernel;
      }

      @Override
      public Outcomes evaluate(Responses responses) {
        try {
          sweep.run(responses);
        } catch (NumericalFailure failure) {
          return outcomes.failAll(failure.reason());
        }
        for (int lane = 0; lane < kernel.lanes(); lane++) {
          sweep.sums.select(lane);
          boolean perfect = sweep.sums.fitIsPerfect();
          for (int t = 0; t < statistics.length; t++) {
            if (perfect) {
              outcomes.set(t, lane, Double.NaN, LeastSquares.PERFECT_FIT);
            } else {
              outcomes.set(t, lane, statistics[t].value(sweep.sums), statistics[t].whenUndefined());
            }
          }
        }
        return outcomes;
      }
    };
  }
}
