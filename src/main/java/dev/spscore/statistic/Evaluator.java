package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;

/** Evaluates a battery on one response in each lane of its kernel. Not for sharing. */
public interface Evaluator {
  Kernel kernel();

  /** The outcomes stay valid until the next call. */
  Outcomes evaluate(Responses responses);
}
