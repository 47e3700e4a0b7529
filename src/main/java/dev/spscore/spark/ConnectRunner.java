package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.resample.Assembly;
import dev.spscore.resample.Job;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.resample.Task;
import dev.spscore.result.Execution;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;

/**
 * Runs replications where there is no broadcast, as on Spark Connect: the jobs travel inside the
 * function of a {@link Dataset#mapPartitions}. Work goes in rounds, so that progress and
 * checkpoints advance.
 */
record ConnectRunner(SparkSession spark, int partitions, long mostBytes) implements Runner {
  /** A Connect message may hold 128 MB; the rest is left for the plan around the jobs. */
  private static final long MOST_BYTES = 120L << 20;

  private static final int TASKS_IN_A_ROUND = 256;

  ConnectRunner(SparkSession spark, int partitions) {
    this(spark, partitions, MOST_BYTES);
  }

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    List<Task> tasks = Task.split(jobs, partitions, 1);
    TaskResults returns = new TaskResults(tasks, new Assembly(jobs, progress, receiver));
    long largest = 0;
    for (int first = 0; first < tasks.size(); ) {
      int end = Math.min(tasks.size(), first + TASKS_IN_A_ROUND);
      int firstJob = tasks.get(first).job();
      byte[][] bytes = SerializedJobs.pack(jobs.subList(firstJob, tasks.get(end - 1).job() + 1));
      while (SerializedJobs.size(bytes) > mostBytes) {
        int lastJob = tasks.get(end - 1).job();
        if (lastJob == firstJob) {
          throw new InputException(
              "The prepared tests take "
                  + (SerializedJobs.size(bytes) >> 20)
                  + " MB, and Spark Connect carries at most "
                  + (mostBytes >> 20)
                  + " MB, having no broadcast. Use classic or dedicated compute, or bootstrap fewer tests.");
        }
        while (tasks.get(end - 1).job() > (firstJob + lastJob) / 2) {
          end--;
        }
        bytes = SerializedJobs.pack(jobs.subList(firstJob, tasks.get(end - 1).job() + 1));
      }
      largest = Math.max(largest, SerializedJobs.size(bytes));
      int[][] ranges =
          IntStream.range(first, end)
              .mapToObj(
                  i ->
                      new int[] {
                        i, tasks.get(i).job() - firstJob, tasks.get(i).from(), tasks.get(i).to()
                      })
              .toArray(int[][]::new);
      for (byte[] result :
          spark
              .range(0, ranges.length, 1, ranges.length)
              .mapPartitions(new RunRanges(bytes, ranges), Encoders.BINARY())
              .collectAsList()) {
        double[] numbers = new double[result.length / Double.BYTES];
        ByteBuffer.wrap(result).asDoubleBuffer().get(numbers);
        returns.add(numbers);
      }
      first = end;
    }
    return returns.finish("spark connect", "spark.executor.extraJavaOptions", largest);
  }

  private static final class RunRanges implements MapPartitionsFunction<Long, byte[]> {
    private static final long serialVersionUID = 1;

    private final byte[][] bytes;
    private final int[][] ranges;

    RunRanges(byte[][] bytes, int[][] ranges) {
      this.bytes = bytes;
      this.ranges = ranges;
    }

    @Override
    public Iterator<byte[]> call(Iterator<Long> indices) {
      List<byte[]> results = new ArrayList<>();
      while (indices.hasNext()) {
        int[] range = ranges[indices.next().intValue()];
        double[] numbers = SerializedJobs.run(bytes, range[0], range[1], range[2], range[3]);
        ByteBuffer result = ByteBuffer.allocate(numbers.length * Double.BYTES);
        result.asDoubleBuffer().put(numbers);
        results.add(result.array());
      }
      return results.iterator();
    }
  }
}
