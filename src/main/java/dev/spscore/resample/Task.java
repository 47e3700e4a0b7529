package dev.spscore.resample;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A range of one job's replications. */
public record Task(int job, int from, int to) implements Serializable {

  /**
   * Splits each job into {@code partitions} ranges or, if that is zero, into ranges that each take
   * about {@code seconds}.
   */
  public static List<Task> split(List<? extends Job> jobs, int partitions, double seconds) {
    List<Task> tasks = new ArrayList<>();
    for (int j = 0; j < jobs.size(); j++) {
      Job job = jobs.get(j);
      long total = job.replications();
      int batch = partitions > 0 ? 1 : job.batch();
      long batches = (total + batch - 1) / batch;
      // Results stay far below the size at which Spark refuses a message.
      double wanted =
          partitions > 0
              ? partitions
              : Math.max(job.seconds() / seconds, total * job.width() / 2e6);
      long count = Math.max(1, Math.min(batches, (long) Math.ceil(wanted)));
      for (long part = 0; part < count; part++) {
        tasks.add(
            new Task(
                j,
                (int) (batches * part / count * batch),
                (int) Math.min(total, batches * (part + 1) / count * batch)));
      }
    }
    return tasks;
  }
}
