package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.resample.Assembly;
import dev.spscore.resample.Job;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.resample.Task;
import dev.spscore.result.Execution;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Runs replications where there is no broadcast, as on Spark Connect: the jobs travel with the
 * query. Work goes in rounds, so that progress and checkpoints advance.
 */
record ConnectRunner(Server server, ResultLimit limit, int partitions, long mostBytes)
    implements Runner {
  /** Runs each of the {@link TaskResults#ranges} by {@link SerializedJobs#runToBytes}. */
  @FunctionalInterface
  interface Server {
    List<byte[]> run(byte[][] jobs, int[][] ranges);
  }

  /** A Connect message may hold 128 MB; the rest is left for the plan around the jobs. */
  static final long MOST_BYTES = 120L << 20;

  private static final int FIRST_ROUND = 16;

  /** Rounds grow until they take this long, and so fill a cluster of any size. */
  private static final long ROUND_NANOS = 15_000_000_000L;

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    List<Task> tasks = limit.fit(jobs, Task.split(jobs, partitions, 1));
    TaskResults returns = new TaskResults(tasks, new Assembly(jobs, progress, receiver));
    long largest = 0;
    int round = FIRST_ROUND;
    for (int first = 0; first < tasks.size(); ) {
      int end = Math.min(limit.endOfRound(jobs, tasks, first), first + round);
      long start = System.nanoTime();
      int firstJob = tasks.get(first).job();
      byte[][] bytes = SerializedJobs.pack(jobs.subList(firstJob, tasks.get(end - 1).job() + 1));
      while (SerializedJobs.size(bytes) > mostBytes) {
        int lastJob = tasks.get(end - 1).job();
        if (lastJob == firstJob) {
          throw new InputException(
              "The prepared tests take %s MB, and Spark Connect carries at most %s MB, having no broadcast. Use classic or dedicated compute, or bootstrap fewer tests."
                  .formatted(SerializedJobs.size(bytes) >> 20, mostBytes >> 20));
        }
        while (tasks.get(end - 1).job() > (firstJob + lastJob) / 2) {
          end--;
        }
        bytes = SerializedJobs.pack(jobs.subList(firstJob, tasks.get(end - 1).job() + 1));
      }
      largest = Math.max(largest, SerializedJobs.size(bytes));
      for (byte[] result : server.run(bytes, returns.ranges(first, end, firstJob))) {
        double[] numbers = new double[result.length / Double.BYTES];
        ByteBuffer.wrap(result).asDoubleBuffer().get(numbers);
        returns.add(numbers);
      }
      round *= System.nanoTime() - start < ROUND_NANOS && end - first == round ? 2 : 1;
      first = end;
    }
    return returns.finish("spark connect", "spark.executor.extraJavaOptions", largest);
  }
}
