package dev.spscore.resample;

import dev.spscore.result.Execution;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;

/** Puts the rows of finished tasks in their places, and passes on each job once it is whole. */
public final class Assembly {
  private final List<? extends Job> jobs;
  private final Progress progress;
  private final ObjIntConsumer<double[]> receiver;
  private final Map<Integer, double[]> rows = new HashMap<>();
  private final int[] missing;
  private final Set<String> kernels = new TreeSet<>();

  public Assembly(List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    this.jobs = jobs;
    this.progress = progress;
    this.receiver = receiver;
    progress.begin();
    missing = jobs.stream().mapToInt(Job::replications).toArray();
  }

  /**
   * Stores a task's rows, which are at the start of {@code values}, and notes from {@code lanes}
   * which kernel made them.
   */
  public void add(Task task, double[] values, int lanes) {
    Job job = jobs.get(task.job());
    double[] all =
        rows.computeIfAbsent(task.job(), key -> new double[job.replications() * job.width()]);
    System.arraycopy(
        values, 0, all, task.from() * job.width(), (task.to() - task.from()) * job.width());
    kernels.add(lanes > 1 ? "vector" : "plain");
    progress.advance(task.to() - task.from(), job.nanosPerReplication());
    missing[task.job()] -= task.to() - task.from();
    if (missing[task.job()] == 0) {
      rows.remove(task.job());
      receiver.accept(all, task.job());
    }
  }

  /** Checks that no replication was lost or came twice. */
  public Execution finish(String engine, long broadcastBytes, List<String> notes) {
    if (Arrays.stream(missing).anyMatch(count -> count != 0)) {
      throw new IllegalStateException(
          "Replications unaccounted for, by job: " + Arrays.toString(missing));
    }
    return new Execution(engine, String.join(" and ", kernels), broadcastBytes, notes);
  }
}
