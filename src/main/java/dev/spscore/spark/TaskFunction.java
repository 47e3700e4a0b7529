package dev.spscore.spark;

import java.util.Arrays;
import org.apache.spark.sql.api.java.UDF2;

/** Runs one task on a Connect server for a client that has no JVM session: Python registers it. */
public final class TaskFunction implements UDF2<byte[], String, byte[]> {
  /** The range is its four numbers, with commas between them. */
  @Override
  public byte[] call(byte[] jobs, String range) {
    return SerializedJobs.runToBytes(
        new byte[][] {jobs},
        Arrays.stream(range.split(",", -1)).mapToInt(Integer::parseInt).toArray());
  }
}
