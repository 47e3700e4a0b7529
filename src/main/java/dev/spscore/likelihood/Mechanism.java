package dev.spscore.likelihood;

import dev.spscore.kernel.Kernel;
import java.io.Serializable;

/** How a model turns shocks into a response. */
@FunctionalInterface
public interface Mechanism extends Serializable {
  /** Scratch space for one thread. */
  Pass open();

  /** Whether it takes any kernel's blocks, and not only single vectors. */
  default boolean runsSideBySide() {
    return false;
  }

  /** Where it does: a block's rows. */
  default int rows() {
    return 0;
  }

  /** Where it does: the memory of a block, and of its own scratch space. */
  default long scratchBytes() {
    return 0;
  }

  @FunctionalInterface
  interface Pass {
    /** Replaces the shocks by the responses. */
    void respond(Kernel kernel, double[] block);
  }

  /** From a function of one vector. */
  static Mechanism of(Response function) {
    return () -> (kernel, block) -> System.arraycopy(function.to(block), 0, block, 0, block.length);
  }

  @FunctionalInterface
  interface Response extends Serializable {
    double[] to(double[] shocks);
  }
}
