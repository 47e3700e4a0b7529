package dev.spscore.statistic;

import dev.spscore.absorb.ResidualMaker;
import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.LeastSquares;
import dev.spscore.support.NumericalFailure;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Tests that are functions of the same sweep over least-squares residuals. */
final class SumsBattery implements Battery {
  private static final long serialVersionUID = 1;

  private final List<SpatialTest> tests;
  private final Statistic[] statistics;
  private final Sweep.Plan plan;
  private final boolean sideBySide;
  private final double nanos;
  private final int blocks;

  SumsBattery(DesignMatrices matrices, List<SpatialTest> tests, List<Statistic> prepared) {
    this.tests = List.copyOf(tests);
    statistics = prepared.toArray(Statistic[]::new);
    Set<Term> terms = EnumSet.noneOf(Term.class);
    for (Statistic statistic : statistics) {
      terms.addAll(statistic.terms());
    }
    ResidualMaker maker = matrices.maker;
    boolean keepsResponses = terms.contains(Term.LAG_MEAN) && !matrices.keepsLevels.get();
    plan =
        new Sweep.Plan(
            maker,
            matrices.errorWeights.crossSection().size(),
            matrices.effectsTrace(),
            terms.contains(Term.DURBIN) ? matrices.durbinBasis.get().length : 0,
            keepsResponses,
            Stages.of(matrices, terms));
    sideBySide = !matrices.substituted;
    blocks = (terms.contains(Term.ERROR_TWICE) ? 3 : 2) + (keepsResponses ? 2 : 0);
    double work = sideBySide ? 0.1 * matrices.errorWeights.productCost() : 100.0 * maker.rows();
    double absorbing =
        maker.effects().isEmpty()
            ? 0
            : (maker.effects().isExact() ? 1 : 30) * (keepsResponses ? 3 : 1);
    nanos =
        20.0 * tests.size()
            + work * plan.stages().size()
            + maker.rows() * (1.5 + absorbing + 0.1 * maker.columns().length * terms.size());
  }

  @Override
  public boolean takesOmittedMean() {
    return !plan.keepsResponses();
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
    return 64L * blocks * plan.maker().rows();
  }

  @Override
  public Evaluator newEvaluator(Kernel offered) {
    Kernel kernel = sideBySide ? offered : Kernels.PLAIN;
    Sweep sweep = new Sweep(kernel, plan);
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
