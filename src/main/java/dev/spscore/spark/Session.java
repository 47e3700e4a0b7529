package dev.spscore.spark;

import dev.spscore.io.Storage;
import dev.spscore.resample.Runner;
import dev.spscore.shard.Backend;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.support.Heap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;

/**
 * A Spark session, classic or Connect. Only methods whose signatures are the same in Spark 3.5 and
 * 4, and in Scala 2.12 and 2.13, are called here, so that one jar serves both.
 */
public final class Session {
  /** The smallest heap, in bytes, in which Spark will start. */
  private static final int LEAST_HEAP = 450 << 20;

  private final SparkSession spark;
  private final boolean owned;

  Session(SparkSession spark, boolean owned) {
    this.spark = spark;
    this.owned = owned;
  }

  /** Someone else's session, which is never stopped. */
  public static Session borrowed(SparkSession spark) {
    return new Session(spark, false);
  }

  /** The session that is running, unless it is one that a call started and will stop. */
  public static Optional<SparkSession> running() {
    // A thread keeps its active session even after another thread has stopped it.
    // A method reference here would fail to link on a thin Connect client.
    return Stream.of(SparkSession.getActiveSession(), SparkSession.getDefaultSession())
        .filter(scala.Option::isDefined)
        .map(scala.Option::get)
        .filter(
            found ->
                !OwnSession.is(found)
                    && !borrowed(found).context().map(context -> context.isStopped()).orElse(false))
        .findFirst();
  }

  /** Why this process cannot start a session of its own. */
  static Optional<String> obstacleToStart() {
    int java = Runtime.version().feature();
    // Spark 3.5's Hadoop needs a security feature that Java 23 turned off.
    if (java >= 23 && org.apache.spark.package$.MODULE$.SPARK_VERSION().startsWith("3.")) {
      return Optional.of(
          "Spark 3.5 does not start on Java "
              + java
              + ". Set JAVA_HOME to Java 17, or use spark-submit from Spark 4.");
    }
    return Heap.limit() < LEAST_HEAP
        ? Optional.of(
            "This job needs Spark, which needs a heap of %s. %s"
                .formatted(Heap.gigabytes(LEAST_HEAP), Heap.remedy()))
        : Optional.empty();
  }

  static String firstLine(Exception e) {
    return String.valueOf(e.getMessage()).lines().findFirst().orElse("");
  }

  public SparkSession spark() {
    return spark;
  }

  /** The session's context; empty on Spark Connect, and wherever else it is withheld. */
  private Optional<SparkContext> context() {
    try {
      return Optional.of(spark.sparkContext());
    } catch (UnsupportedOperationException | SecurityException | NoSuchMethodError withheld) {
      return Optional.empty();
    }
  }

  Runner runner(int partitions) {
    return context()
        .<Runner>map(context -> new BroadcastRunner(context, partitions))
        .orElseGet(
            () ->
                new ConnectRunner(new DatasetServer(spark), partitions, ConnectRunner.MOST_BYTES));
  }

  Backend engine() {
    return context()
        .<Backend>map(RddBlocks.OnContext::new)
        .orElseGet(() -> new QueryBackend(new DatasetServer(spark)));
  }

  /** A query's rows, as this session's {@link #engine} holds them. */
  PackedBlocks blocks(Dataset<byte[]> rows) {
    return context().isPresent()
        ? new RddBlocks(rows.javaRDD())
        : QueryBlocks.ofRows(new DatasetServer(spark), waiting -> new DatasetServer.Rows(rows));
  }

  Storage storage() {
    return Host.hasHadoop() ? HadoopStorage.of(context(), settings()) : new FrameFiles(spark);
  }

  /**
   * The session's settings, including any made with {@code spark.conf.set}, which the context does
   * not see.
   */
  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    try {
      scala.collection.Iterator<scala.Tuple2<String, String>> all =
          spark.conf().getAll().iterator();
      while (all.hasNext()) {
        scala.Tuple2<String, String> setting = all.next();
        settings.put(setting._1(), setting._2());
      }
    } catch (Exception withheld) {
      return Map.of();
    }
    return settings;
  }

  /** The session, after making sure that a Connect server has our classes. */
  SparkSession withOwnCode() {
    Optional<java.net.URI> jar =
        context().isPresent() || Host.isDatabricks() ? Optional.empty() : Host.ownJar();
    if (jar.isPresent()) {
      // Adding a jar again does nothing.
      callConnect("addArtifact", java.net.URI.class, jar.get());
    }
    return spark;
  }

  /**
   * Runs queries so that an interrupt ends them on a Connect server too, which does not notice the
   * interrupt by itself.
   */
  void cancellably(Runnable queries) {
    if (context().isPresent()) {
      queries.run();
      return;
    }
    String tag = "spscore-" + UUID.randomUUID();
    callConnect("addTag", String.class, tag);
    try {
      queries.run();
    } catch (Exception e) {
      if (Thread.interrupted() || Heap.causes(e).anyMatch(InterruptedException.class::isInstance)) {
        callConnect("interruptTag", String.class, tag);
        Thread.currentThread().interrupt();
      }
      throw e;
    } finally {
      callConnect("removeTag", String.class, tag);
    }
  }

  /**
   * Calls by reflection a method that Spark 3.5's session, which we compile against, does not have.
   */
  private <T> void callConnect(String method, Class<T> type, T argument) {
    try {
      spark.getClass().getMethod(method, type).invoke(spark, argument);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "The Spark Connect server refused " + method + " of " + argument, e);
    }
  }

  boolean hasMaster(String master) {
    return context().filter(context -> context.master().equals(master)).isPresent();
  }

  boolean isOwned() {
    return owned;
  }

  /** Starts the session that spark-submit has set up. */
  public static void startProvided() {
    OwnSession.open(null, 1).close();
  }

  /** Ends the application that spark-submit started; some cluster managers wait for that. */
  public static void stopRunning() {
    running().ifPresent(SparkSession::stop);
  }

  void close() {
    if (owned) {
      OwnSession.release();
    }
  }
}
