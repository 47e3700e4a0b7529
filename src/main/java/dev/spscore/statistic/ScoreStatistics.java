package dev.spscore.statistic;

import dev.spscore.option.Model;
import dev.spscore.statistic.traces.ComponentTraces;
import dev.spscore.statistic.traces.DesignTraces;
import java.io.Serializable;

/** The classical and robust LM tests (Anselin, Bera, Florax and Yoon 1996; Yang, 5.23). */
public final class ScoreStatistics {
  static final SpatialTest ERROR =
      SpatialTest.fromTraces("lm-error", Question.ERROR, ScoreStatistics::error)
          .against(Model.ERROR)
          .filterable();
  static final SpatialTest LAG =
      SpatialTest.fromTraces("lm-lag", Question.LAG, ScoreStatistics::lag)
          .against(Model.LAG)
          .filterable();
  static final SpatialTest ROBUST_ERROR =
      SpatialTest.fromTraces("robust-lm-error", Question.WHICH, ScoreStatistics::robustError)
          .assuming(Assumption.WEAK_LAG)
          .against(Model.SARAR);
  static final SpatialTest ROBUST_LAG =
      SpatialTest.fromTraces("robust-lm-lag", Question.WHICH, ScoreStatistics::robustLag)
          .assuming(Assumption.WEAK_ERROR)
          .without(Assumption.CENTRED)
          .against(Model.SARAR);
  static final SpatialTest SARMA =
      SpatialTest.fromTraces("lm-sarma", Question.JOINT, ScoreStatistics::joint)
          .chiSquared(2)
          .against(Model.SARAR);
  static final SpatialTest COMPONENTS =
      SpatialTest.fromSums("lm-sec", Question.COMPONENTS, ScoreStatistics::components)
          .assuming(Assumption.NORMALITY)
          .upperTail()
          .against(Model.SEC);

  private static final Term[] BOTH = {Term.ERROR, Term.LAG, Term.LAG_MEAN};
  private static final String INSEPARABLE =
      "a lag and error dependence cannot be told apart here, as with an intercept alone and one row-scaled W";

  private ScoreStatistics() {}

  /** d_e = u'W₂u/σ², less the mean that absorbed effects give it. */
  static double errorScore(Sums s) {
    return s.product(Term.ERROR) / s.variance() - s.effectsTrace();
  }

  /** d_l = u'W₁y/σ², less the mean that absorbed effects give it. */
  static double lagScore(Sums s) {
    return (s.product(Term.LAG) + s.product(Term.LAG_MEAN)) / s.variance() - s.effectsTrace();
  }

  /** J = m'm/σ² + T₁₁, the variance of d_l. */
  static double lagInformation(Sums s, double t11) {
    return s.squares(Term.LAG_MEAN) / s.variance() + t11;
  }

  static Statistic error(DesignTraces traces) {
    double deviation = Math.sqrt(traces.errorTrace());
    return Statistic.quadratic(s -> errorScore(s) / deviation, Term.ERROR);
  }

  static Statistic lag(DesignTraces traces) {
    double t11 = traces.lagTrace();
    return Statistic.quadratic(
        s -> lagScore(s) / Math.sqrt(lagInformation(s, t11)), Term.LAG, Term.LAG_MEAN);
  }

  static Statistic robustError(DesignTraces traces) {
    Traces t = new Traces(traces.lagTrace(), traces.crossTrace(), traces.errorTrace());
    Statistic.Formula formula =
        s -> {
          double j = lagInformation(s, t.t11);
          return (errorScore(s) - t.t12 * lagScore(s) / j)
              / Math.sqrt(t.t22 * t.lagGivenError(s) / j);
        };
    return Statistic.quadratic(formula, BOTH).undefinedBecause(INSEPARABLE);
  }

  static Statistic robustLag(DesignTraces traces) {
    Traces t = new Traces(traces.lagTrace(), traces.crossTrace(), traces.errorTrace());
    return Statistic.quadratic(
            s -> (lagScore(s) - t.t12 * errorScore(s) / t.t22) / Math.sqrt(t.lagGivenError(s)),
            BOTH)
        .undefinedBecause(INSEPARABLE);
  }

  static Statistic joint(DesignTraces traces) {
    return robustLag(traces).and(error(traces), (lag, error) -> square(error) + square(lag));
  }

  /** u'Hu/(σ²√(2 tr H²)) with H = WW' − tr(WW')I/n. */
  static Statistic components(DesignMatrices matrices) {
    ComponentTraces form = matrices.componentForm.get();
    double trace = form.trace();
    double deviation =
        Math.sqrt(
            Statistic.above(
                form.operatorTrace() - 2 * trace * trace / matrices.basis.rows(),
                form.operatorTrace()));
    return Statistic.of(
        s -> (s.product(Term.COMPONENTS) / s.variance() - trace) / deviation, Term.COMPONENTS);
  }

  public static double square(double value) {
    return value * value;
  }

  private record Traces(double t11, double t12, double t22) implements Serializable {
    /** J − T₁₂²/T₂₂, with the traces cancelled first so that a small m keeps its digits. */
    double lagGivenError(Sums s) {
      return Statistic.above(lagInformation(s, t11 - t12 * (t12 / t22)), lagInformation(s, t11));
    }
  }
}
