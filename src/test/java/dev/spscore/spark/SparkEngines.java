package dev.spscore.spark;

import dev.spscore.shard.Backend;
import org.apache.spark.sql.SparkSession;

/** Lets other packages' tests reach the engine of a classic session. */
public final class SparkEngines {
  private SparkEngines() {}

  public static Backend of(SparkSession spark) {
    return new RddBlocks.OnContext(spark.sparkContext());
  }
}
