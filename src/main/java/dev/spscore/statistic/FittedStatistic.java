package dev.spscore.statistic;

import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.Model;
import java.io.Serializable;
import java.util.Set;

/**
 * A test that takes one response at a time, with its constants worked out.
 *
 * @param nanos a rough time for one evaluation
 */
record FittedStatistic(double nanos, Formula formula) implements Serializable {
  @FunctionalInterface
  interface Formula extends Serializable {
    /**
     * The statistic, or NaN if it has no variance. Throws {@link NumericalFailure} when it is
     * undefined for another reason.
     */
    double of(Fits fits, Set<String> notes);
  }

  /** Twice the gain in log-likelihood. */
  static double likelihoodRatio(Fits fits, Model restricted, Model general) {
    double before = fits.of(restricted).logLikelihood();
    return Math.max(0, 2 * (fits.of(general).logLikelihood() - before));
  }

  static void noteTraces(String test, double error, Set<String> notes) {
    if (error > 0) {
      notes.add(Uncertainty.traceNote(test + " is", error));
    }
  }
}
