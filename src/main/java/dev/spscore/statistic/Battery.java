package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.Fits;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * Tests prepared once from X and W, and then evaluated on any number of responses: the data, a
 * bootstrap sample or a simulated one. A battery is broadcast and shared between threads.
 */
public interface Battery extends Serializable {
  List<SpatialTest> tests();

  /** Evaluates the tests on one response, reusing the fits already made to that response. */
  default Outcomes on(Fits fits) {
    return newEvaluator(Kernels.PLAIN).evaluate(Responses.of(fits.response()));
  }

  /**
   * An evaluator with scratch space for one thread, which uses the given kernel if the tests can.
   */
  Evaluator newEvaluator(Kernel kernel);

  /**
   * Evaluates the tests on responses that are a mean, given by its coordinates, plus a column with
   * one sign for each unit. The function takes each unit's signs in 64 responses as one word, and
   * must not be shared between threads.
   */
  default Function<long[], Outcomes> forSigns(double[] mean, double[] column, int[] unitOfRow) {
    throw new IllegalStateException("These tests need the responses themselves");
  }

  /** Whether the battery supports {@link #forSigns}, which is then the quicker way. */
  default boolean takesSigns() {
    return false;
  }

  /**
   * Whether the battery's evaluators use the kernel that they are offered, with a response in each
   * lane.
   */
  default boolean runsSideBySide() {
    return false;
  }

  /** Whether responses may leave out their mean, and give {@link Responses#omittedMean} instead. */
  default boolean takesOmittedMean() {
    return false;
  }

  /** A rough time for one response, to choose where work runs and to show progress. */
  double nanosPerResponse();

  /** The most memory that one evaluator holds, for responses of the given kind. */
  long scratchBytes(Responses responses);
}
