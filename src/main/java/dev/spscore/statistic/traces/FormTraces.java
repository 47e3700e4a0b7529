package dev.spscore.statistic.traces;

import dev.spscore.statistic.Statistic;

/** The traces of A = MWM − E·M, the form whose value at the residuals has mean zero. */
public interface FormTraces {
  /** tr M. */
  int freedom();

  /** E = tr(MW)/tr M. */
  double mean();

  /** t(W,W), after any effects that N removes. */
  double operatorTrace();

  /** t(MWM,MWM). */
  double projectedTrace();

  /** t(A,A), or NaN when it is zero up to rounding. */
  default double centredTrace() {
    return widenedTrace(0);
  }

  /** t(A,A) plus {@code extra}, or NaN when the sum is zero up to rounding. */
  default double widenedTrace(double extra) {
    return Statistic.above(
        projectedTrace() - 2 * mean() * mean() * freedom() + extra, operatorTrace());
  }
}
