package dev.spscore.spark;

import dev.spscore.shard.Backend;
import dev.spscore.shard.PackedBlocks;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;

/** Blocks where there are no RDDs, as on Spark Connect. */
record DatasetBlocks(Dataset<byte[]> data) implements PackedBlocks {
  record OnSession(SparkSession spark) implements Backend {
    /** A client cannot see the executors. */
    private static final int ASSUMED_TASKS = 4;

    @Override
    public PackedBlocks of(List<byte[]> blocks) {
      return new DatasetBlocks(spark.createDataset(blocks, Encoders.BINARY()));
    }

    @Override
    public int parallelism() {
      return ASSUMED_TASKS;
    }

    @Override
    public String name() {
      return "spark connect";
    }
  }

  @Override
  public PackedBlocks map(Step step) {
    return new DatasetBlocks(data.mapPartitions(new PackedStep(step), Encoders.BINARY()));
  }

  @Override
  public PackedBlocks union(PackedBlocks other) {
    return new DatasetBlocks(data.union(((DatasetBlocks) other).data));
  }

  @Override
  public PackedBlocks grouped(int tasks) {
    org.apache.spark.sql.Column[] address = {functions.expr("substring(value, 1, 4)")};
    return new DatasetBlocks(data.repartition(tasks, address).sortWithinPartitions(address));
  }

  @Override
  public PackedBlocks kept() {
    return new DatasetBlocks(data.persist(StorageLevel.DISK_ONLY()));
  }

  @Override
  public void release() {
    data.unpersist(false);
  }

  @Override
  public List<byte[]> collect(Consumer<String> waiting) {
    return data.collectAsList();
  }
}
