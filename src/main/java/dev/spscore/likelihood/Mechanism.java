package dev.spscore.likelihood;

import dev.spscore.kernel.Kernel;
import java.io.Serializable;

/**
 * How a model turns shocks into a response. All but a {@link RelaxedMechanism} take single vectors.
 */
@FunctionalInterface
public interface Mechanism extends Serializable {
  /** Scratch space for one thread. */
  Pass open();

  @FunctionalInterface
  interface Pass {
    /** Replaces the shocks by the responses. */
    void respond(Kernel kernel, double[] block);
  }
}
