package dev.spscore.testing;

import org.apache.spark.sql.SparkSession;

/** A Spark in this JVM, on loopback. Commands use it for as long as it runs. */
public final class LocalSpark {
  private LocalSpark() {}

  public static SparkSession start() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .getOrCreate();
  }
}
