package dev.spscore.spark;

import dev.spscore.shard.Backend;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.shard.ScratchSchema;
import dev.spscore.support.Background;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.apache.spark.api.java.function.PairFunction;
import org.apache.spark.storage.StorageLevel;

/** Blocks in a classic session, whose RDDs carry them without copying them into rows. */
record RddBlocks(JavaRDD<byte[]> rdd) implements PackedBlocks {
  private static final int WAIT_SECONDS = 1;

  record OnContext(SparkContext context) implements Backend {
    @Override
    public PackedBlocks of(List<byte[]> blocks) {
      return new RddBlocks(
          JavaSparkContext.fromSparkContext(context)
              .parallelize(new ArrayList<>(blocks), Math.max(1, blocks.size())));
    }

    @Override
    public Kept keep(PackedBlocks blocks, Optional<ScratchSchema> scratch) {
      return new Persisted(
          new RddBlocks(((RddBlocks) blocks).rdd.persist(StorageLevel.DISK_ONLY())));
    }

    @Override
    public Optional<String> route() {
      return Optional.empty();
    }

    @Override
    public int parallelism() {
      return context.defaultParallelism();
    }

    @Override
    public String name() {
      return "spark " + context.master();
    }
  }

  private record Persisted(RddBlocks blocks) implements Backend.Kept {
    @Override
    public void release() {
      // Wait for the release, since a session that stops with the request still on its way prints a
      // stack trace.
      if (!blocks.rdd.context().isStopped()) {
        blocks.rdd.unpersist(true);
      }
    }
  }

  @Override
  public PackedBlocks map(Step step) {
    return new RddBlocks(rdd.mapPartitions(new PackedStep(step)));
  }

  @Override
  public PackedBlocks union(PackedBlocks other) {
    return new RddBlocks(rdd.union(((RddBlocks) other).rdd));
  }

  @Override
  public PackedBlocks grouped(int tasks) {
    return new RddBlocks(
        rdd.mapToPair(new Addressed())
            .repartitionAndSortWithinPartitions(new HashPartitioner(tasks))
            .values());
  }

  private static final class Addressed implements PairFunction<byte[], Integer, byte[]> {
    @Override
    public scala.Tuple2<Integer, byte[]> call(byte[] block) {
      return new scala.Tuple2<>(ByteBuffer.wrap(block).getInt(), block);
    }
  }

  @Override
  public List<byte[]> collect(Consumer<String> waiting) {
    JavaFutureAction<List<byte[]>> job = rdd.collectAsync();
    try {
      while (true) {
        try {
          return job.get(WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException running) {
          waiting.accept(tasksDone(job));
        }
      }
    } catch (InterruptedException e) {
      throw Background.interrupted(e);
    } catch (ExecutionException e) {
      throw Background.unwrap(e);
    } finally {
      if (!job.isDone()) {
        job.cancel(true);
      }
    }
  }

  private String tasksDone(JavaFutureAction<?> job) {
    JavaSparkStatusTracker tracker =
        JavaSparkContext.fromSparkContext(rdd.context()).statusTracker();
    return job.jobIds().stream()
        .map(tracker::getJobInfo)
        .filter(Objects::nonNull)
        .flatMap(info -> Arrays.stream(info.stageIds()).mapToObj(tracker::getStageInfo))
        .filter(stage -> stage != null && stage.numActiveTasks() > 0)
        .findFirst()
        .map(stage -> " (" + stage.numCompletedTasks() + " of " + stage.numTasks() + " tasks)")
        .orElse("");
  }

  @Override
  public Iterator<byte[]> stream() {
    return rdd.toLocalIterator();
  }
}
