package dev.spscore.resample;

import dev.spscore.kernel.Kernel;
import java.io.Serializable;

/**
 * Numbered replications that can run anywhere, in any order. Each gives a row of numbers that
 * depends on its number alone, with NaN where it failed. A job is broadcast and shared by threads.
 */
public interface Job extends Serializable {
  int replications();

  /** How many numbers a replication's row holds. */
  int width();

  /** A rough time for one replication on the vector kernel. */
  double nanosPerReplication();

  /** The most memory that one worker holds. */
  long scratchBytes();

  Worker newWorker(Kernel kernel);

  /** How many replications a worker makes together; making fewer takes as long. */
  default int batch() {
    return Kernel.MOST_LANES;
  }

  default double seconds() {
    return replications() * nanosPerReplication() / 1e9;
  }

  /** Scratch space for one thread. */
  interface Worker {
    /** The rows of the replications from {@code from} to before {@code to}, one after another. */
    double[] run(int from, int to);

    /** The kernel that the worker really uses, which need not be the one offered. */
    Kernel kernel();
  }
}
