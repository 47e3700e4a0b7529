package dev.spscore.statistic;

import java.io.Serializable;

/**
 * One step of the sweep over the residuals. The stage holds prepared factors and is shared; its
 * {@link Pass} holds one thread's scratch space.
 */
interface Stage extends Serializable {
  /** The reach of a stage that needs all rows at once. */
  int ALL_ROWS = Integer.MAX_VALUE;

  Pass open(Sweep sweep);

  /** How many rows before the current tile the stage looks at. */
  default int reach() {
    return 0;
  }

  /** This stage, with a reach of the given number of rows. */
  default Stage reaching(int rows) {
    return new Reaching(this, rows);
  }

  record Reaching(Stage stage, int reach) implements Stage {
    @Override
    public Pass open(Sweep sweep) {
      return stage.open(sweep);
    }
  }

  /** Runs on each range of rows in turn. No range spans two periods. */
  @FunctionalInterface
  interface Pass {
    void run(int from, int to);
  }
}
