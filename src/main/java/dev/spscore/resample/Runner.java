package dev.spscore.resample;

import dev.spscore.result.Execution;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Runs jobs, in process or on Spark. */
public interface Runner {
  /**
   * Runs every replication, and hands over each job's rows with its position in the list as soon as
   * they are complete. The receiver is called on this thread.
   */
  Execution run(List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver);
}
