package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import java.io.Serializable;
import java.util.List;

/**
 * Tests prepared once from X and W, and then evaluated on any number of responses: the data, a
 * bootstrap sample or a simulated one. A battery is broadcast and shared between threads.
 */
public interface Battery extends Serializable {
  List<SpatialTest> tests();

  /** Scratch space for one thread, using that kernel if these tests can. */
  Evaluator newEvaluator(Kernel kernel);

  /** Whether responses may leave out their mean, and give {@link Responses#omittedMean} instead. */
  default boolean takesOmittedMean() {
    return false;
  }

  /** A rough time for one response, to choose where work runs and to show progress. */
  double nanosPerResponse();

  /** The most memory that one evaluator holds. */
  long scratchBytes();
}
