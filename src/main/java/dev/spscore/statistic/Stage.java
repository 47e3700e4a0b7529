package dev.spscore.statistic;

import java.io.Serializable;

/**
 * One step of the sweep over the residuals. The stage holds prepared factors and is shared; its
 * {@link Pass} holds one thread's scratch space.
 */
interface Stage extends Serializable {
  Pass open(Sweep sweep);

  /** Runs on each range of rows in turn. No range spans two periods. */
  @FunctionalInterface
  interface Pass {
    void run(int from, int to);
  }
}
