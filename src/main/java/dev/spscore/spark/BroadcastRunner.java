package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.resample.Assembly;
import dev.spscore.resample.Job;
import dev.spscore.resample.Progress;
import dev.spscore.resample.Runner;
import dev.spscore.resample.Task;
import dev.spscore.result.Execution;
import dev.spscore.support.Background;
import dev.spscore.support.Heap;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Broadcasts the jobs once, and runs each range of replications as a Spark task. */
record BroadcastRunner(SparkContext context, int partitions) implements Runner {
  private static final double[] END = {};

  @Override
  public Execution run(
      List<? extends Job> jobs, Progress progress, ObjIntConsumer<double[]> receiver) {
    // Several tasks for each core even out the finish; none is so short that scheduling shows.
    double seconds =
        Math.max(0.1, Math.min(2, progress.expectedSeconds() / (8 * context.defaultParallelism())));
    ResultLimit limit =
        ResultLimit.of(context.getConf().get(ResultLimit.SETTING, ResultLimit.USUAL));
    List<Task> tasks = limit.fit(jobs, Task.split(jobs, partitions, seconds));
    byte[][] bytes = SerializedJobs.pack(jobs);
    requireExecutorMemory(jobs, SerializedJobs.size(bytes));
    JavaSparkContext java = JavaSparkContext.fromSparkContext(context);
    Broadcast<byte[][]> broadcast = java.broadcast(bytes);

    TaskResults returns = new TaskResults(tasks, new Assembly(jobs, progress, receiver));
    BlockingQueue<double[]> finished = new LinkedBlockingQueue<>();
    AtomicBoolean abandoned = new AtomicBoolean();
    String tag = "spscore-" + UUID.randomUUID();
    Supplier<Boolean> rounds =
        () -> {
          context.addJobTag(tag);
          context.setInterruptOnCancel(true);
          for (int first = 0, end; first < tasks.size() && !abandoned.get(); first = end) {
            end = limit.endOfRound(jobs, tasks, first);
            List<int[]> ranges = new ArrayList<>(List.of(returns.ranges(first, end, 0)));
            context.runJob(
                java.parallelize(ranges, ranges.size()).rdd(),
                new RunRange(broadcast),
                new Enqueue(finished),
                ClassTag$.MODULE$.apply(double[].class));
          }
          return true;
        };
    CompletableFuture<Boolean> running =
        Background.start("spscore-job", rounds).whenComplete((done, failure) -> finished.add(END));
    try {
      for (double[] result = finished.take(); result.length > 0; result = finished.take()) {
        returns.add(result);
      }
      Background.join(running);
    } catch (InterruptedException e) {
      throw Background.interrupted(e);
    } finally {
      if (running.isDone()) {
        broadcast.unpersist(false);
      } else {
        abandoned.set(true);
        context.cancelJobsWithTag(tag);
      }
    }
    return returns.finish(
        "spark " + context.master(),
        context.isLocal() ? "spark.driver.extraJavaOptions" : "spark.executor.extraJavaOptions",
        SerializedJobs.size(bytes));
  }

  /**
   * Refuses jobs that an executor cannot hold. It holds the broadcast's blocks, the broadcast's
   * value, the jobs made from that value, and its tasks' scratch.
   */
  private void requireExecutorMemory(List<? extends Job> jobs, long bytes) {
    long scratch = jobs.stream().mapToLong(Job::scratchBytes).max().orElse(0);
    if (context.isLocal()) {
      Heap.require(
          3.0 * bytes + (double) scratch * context.defaultParallelism(),
          "Running " + Text.count(context.defaultParallelism(), "task") + " at once");
      return;
    }
    double needed =
        2.0 * bytes + (double) scratch * context.getConf().getInt("spark.executor.cores", 1);
    double available = context.executorMemory() * 1048576.0;
    if (needed > available) {
      throw new InputException(
          "Each executor needs about %s for this job, but has %s. Raise spark.executor.memory, or lower spark.executor.cores."
              .formatted(Heap.gigabytes(needed), Heap.gigabytes(available)));
    }
  }

  private static final class RunRange
      extends AbstractFunction1<scala.collection.Iterator<int[]>, double[]>
      implements Serializable {
    private final Broadcast<byte[][]> broadcast;

    RunRange(Broadcast<byte[][]> broadcast) {
      this.broadcast = broadcast;
    }

    @Override
    public double[] apply(scala.collection.Iterator<int[]> partition) {
      return SerializedJobs.run(broadcast.value(), partition.next());
    }
  }

  // Spark calls this once for each partition, even when it has run one twice.
  private static final class Enqueue extends AbstractFunction2<Object, double[], BoxedUnit> {
    private final BlockingQueue<double[]> finished;

    Enqueue(BlockingQueue<double[]> finished) {
      this.finished = finished;
    }

    @Override
    public BoxedUnit apply(Object partition, double[] result) {
      finished.add(result);
      return BoxedUnit.UNIT;
    }
  }
}
