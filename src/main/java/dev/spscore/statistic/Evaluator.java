package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import java.util.function.Function;

/**
 * Evaluates a battery on one response in each lane of its kernel. Not to be shared between threads.
 */
public record Evaluator(Kernel kernel, Function<Responses, Outcomes> function) {
  /** The outcomes stay valid until the next call. */
  public Outcomes evaluate(Responses responses) {
    return function.apply(responses);
  }
}
