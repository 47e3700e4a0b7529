package dev.spscore.likelihood;

import dev.spscore.kernel.Kernel;
import java.io.Serializable;

/**
 * How a model turns shocks into a response. Every mechanism but a {@link RelaxedMechanism} takes
 * one vector at a time.
 */
@FunctionalInterface
public interface Mechanism extends Serializable {
  /** Opens a pass, with scratch space for one thread. */
  Pass open();

  @FunctionalInterface
  interface Pass {
    /** Replaces the shocks by the responses. */
    void respond(Kernel kernel, double[] block);
  }
}
