package dev.spscore.spark;

import dev.spscore.resample.Runner;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;

/** Runs ranges in a {@link Dataset#mapPartitions}, whose function carries the jobs. */
record DatasetServer(SparkSession spark) implements ConnectRunner.Server {
  Runner runner(int partitions, long mostBytes) {
    return new ConnectRunner(this, limit(), partitions, mostBytes);
  }

  private ResultLimit limit() {
    try {
      return ResultLimit.of(spark.conf().get(ResultLimit.SETTING, ResultLimit.USUAL));
    } catch (Exception withheld) {
      return ResultLimit.of(ResultLimit.USUAL);
    }
  }

  @Override
  public List<byte[]> run(byte[][] jobs, int[][] ranges) {
    return spark
        .range(0, ranges.length, 1, ranges.length)
        .mapPartitions(new RunRanges(jobs, ranges), Encoders.BINARY())
        .collectAsList();
  }

  private record RunRanges(byte[][] bytes, int[][] ranges)
      implements MapPartitionsFunction<Long, byte[]> {

    @Override
    public Iterator<byte[]> call(Iterator<Long> indices) {
      List<byte[]> results = new ArrayList<>();
      indices.forEachRemaining(
          index -> results.add(SerializedJobs.runToBytes(bytes, ranges[index.intValue()])));
      return results.iterator();
    }
  }
}
