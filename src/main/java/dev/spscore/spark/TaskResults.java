package dev.spscore.spark;

import dev.spscore.kernel.Kernels;
import dev.spscore.resample.Assembly;
import dev.spscore.resample.Task;
import dev.spscore.result.Execution;
import java.util.List;

/** Takes in what {@link SerializedJobs#run} returned on the executors. */
final class TaskResults {
  private final List<Task> tasks;
  private final Assembly assembly;
  private boolean lackedModule;

  TaskResults(List<Task> tasks, Assembly assembly) {
    this.tasks = tasks;
    this.assembly = assembly;
  }

  /**
   * For each task from {@code first} to before {@code end}: its number, its job counted from {@code
   * firstJob}, its start and its end.
   */
  int[][] ranges(int first, int end, int firstJob) {
    int[][] ranges = new int[end - first][];
    for (int number = first; number < end; number++) {
      Task task = tasks.get(number);
      ranges[number - first] = new int[] {number, task.job() - firstJob, task.from(), task.to()};
    }
    return ranges;
  }

  void add(double[] result) {
    int end = result.length - 3;
    assembly.add(tasks.get((int) result[end]), result, (int) result[end + 1]);
    lackedModule |= result[end + 2] == 0;
  }

  /**
   * Finishes the run, and says where it ran. {@code setting} names the Spark setting from which the
   * tasks' JVMs take their options.
   */
  Execution finish(String engine, String setting, long bytes) {
    String advice =
        "Executors ran the plain kernel. For the same numbers several times faster, add %s to %s."
            .formatted(Kernels.VECTOR_OPTION, setting);
    return assembly.finish(engine, bytes, lackedModule ? List.of(advice) : List.of());
  }
}
