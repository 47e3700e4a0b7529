package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.Models;
import dev.spscore.support.NumericalFailure;
import java.util.List;

/** Tests that share their fits. They take one response at a time. */
record FittedBattery(
    List<SpatialTest> tests, Models models, List<FittedStatistic> statistics, boolean withNotes)
    implements Battery {
  @Override
  public double nanosPerResponse() {
    return statistics.stream().mapToDouble(FittedStatistic::nanos).sum();
  }

  @Override
  public long scratchBytes(Responses responses) {
    return 300L * models.errorFilter().weights().size();
  }

  @Override
  public Evaluator newEvaluator(Kernel offered) {
    double[] y = new double[models.errorFilter().weights().size()];
    Outcomes outcomes = new Outcomes(tests.size(), 1);
    return new Evaluator(Kernels.PLAIN, responses -> evaluate(responses, y, outcomes));
  }

  private Outcomes evaluate(Responses responses, double[] y, Outcomes outcomes) {
    outcomes.notes().clear();
    try {
      responses.fill(Kernels.PLAIN, 0, y.length, y, 0);
    } catch (NumericalFailure failure) {
      return outcomes.failAll(failure.reason());
    }
    return evaluate(models.fitsTo(y), outcomes);
  }

  @Override
  public Outcomes on(Fits fits) {
    return evaluate(fits, new Outcomes(tests.size(), 1));
  }

  private Outcomes evaluate(Fits fits, Outcomes outcomes) {
    for (int t = 0; t < tests.size(); t++) {
      try {
        outcomes.set(
            t, 0, statistics.get(t).formula().of(fits, outcomes.notes()), Statistic.NO_VARIANCE);
      } catch (NumericalFailure failure) {
        outcomes.set(t, 0, Double.NaN, failure.reason());
      }
    }
    if (withNotes) {
      fits.made().forEach(fit -> outcomes.notes().addAll(models.notes(fit)));
    }
    return outcomes;
  }
}
