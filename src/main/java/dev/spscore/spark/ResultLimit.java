package dev.spscore.spark;

import dev.spscore.resample.Job;
import dev.spscore.resample.Task;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The most bytes that a job's tasks may return. Spark aborts a job whose tasks return more than
 * {@code spark.driver.maxResultSize} in all.
 */
record ResultLimit(long bytes) {
  static final String SETTING = "spark.driver.maxResultSize";
  static final String USUAL = "1g";

  /** The bytes that Spark adds to each task's result. */
  private static final int OVERHEAD = 8192;

  /** The limit for a value of the setting, in which zero means no limit. */
  static ResultLimit of(String setting) {
    Matcher size = Pattern.compile("(\\d{1,15})([kmgt]?)b?").matcher(Text.lower(setting.strip()));
    if (!size.matches()) {
      return of(USUAL);
    }
    double bytes =
        Long.parseLong(size.group(1))
            * Math.pow(1024, size.group(2).isEmpty() ? 0 : "kmgt".indexOf(size.group(2)) + 1);
    return new ResultLimit(bytes == 0 ? Long.MAX_VALUE : (long) (0.9 * bytes));
  }

  /** The tasks, where any that would exceed the limit by itself is cut into smaller ones. */
  List<Task> fit(List<? extends Job> jobs, List<Task> tasks) {
    List<Task> fitting = new ArrayList<>();
    for (Task task : tasks) {
      long rows =
          Math.max(
              1, (bytes - OVERHEAD) / Double.BYTES / Math.max(1, jobs.get(task.job()).width()));
      for (long from = task.from(); from < task.to(); from += rows) {
        fitting.add(new Task(task.job(), (int) from, (int) Math.min(task.to(), from + rows)));
      }
    }
    return fitting;
  }

  /**
   * The index before which a Spark job that starts with task {@code first} must end, to stay within
   * the limit.
   */
  int endOfRound(List<? extends Job> jobs, List<Task> tasks, int first) {
    long total = 0;
    for (int end = first; end < tasks.size(); end++) {
      Task task = tasks.get(end);
      total +=
          OVERHEAD + (long) Double.BYTES * (task.to() - task.from()) * jobs.get(task.job()).width();
      if (total > bytes && end > first) {
        return end;
      }
    }
    return tasks.size();
  }
}
