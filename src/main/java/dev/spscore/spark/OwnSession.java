package dev.spscore.spark;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.kernel.Kernels;
import dev.spscore.support.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The session that spscore starts for itself. A JVM holds one Spark context at a time, so calls
 * that overlap share it, and the last to finish stops it.
 */
final class OwnSession {
  private static final String CATALOG = "spark.sql.catalogImplementation";

  private static @Nullable SparkSession spark;
  private static int users;

  private OwnSession() {}

  /**
   * The session to use: ours if it is up, or else the running one, or spark-submit's, or a new one
   * of ours.
   */
  static synchronized Session open(@Nullable String master, int threads) {
    if (spark == null) {
      Optional<SparkSession> other = Session.running().or(OwnSession::provided);
      if (other.isPresent()) {
        return Session.borrowed(other.get());
      }
      spark = start(master != null ? master : "local[" + threads + "]");
    }
    users++;
    return new Session(spark, true);
  }

  static synchronized void release() {
    if (--users == 0) {
      SparkSession last = requireNonNull(spark);
      spark = null;
      last.stop();
    }
  }

  /**
   * Whether the session is the one that spscore started, and so will be stopped when some call
   * ends.
   */
  static synchronized boolean is(SparkSession other) {
    return other.equals(spark);
  }

  private static Optional<SparkSession> provided() {
    if (!Host.providesSession()) {
      return Optional.empty();
    }
    SparkSession.Builder given = SparkSession.builder();
    if (System.getProperty("spark.remote") != null) {
      // spark-submit --remote sets the address, but leaves the choice of Connect to the program.
      given.config("spark.api.mode", "connect");
    } else if (Host.hasHive() && System.getProperty(CATALOG) == null && !Host.isDatabricks()) {
      // Use Hive's catalog, as Spark's own shells do. Without it, table:NAME finds only temporary
      // views.
      given.config(CATALOG, "hive");
    }
    return Optional.of(given.getOrCreate());
  }

  private static SparkSession start(String master) {
    Optional<String> obstacle = Session.obstacleToStart();
    if (obstacle.isPresent()) {
      throw new InputException(obstacle.get());
    }
    if (master.startsWith("sc://")) {
      throw new InputException(
          "For Spark Connect, use spark-submit --remote "
              + master
              + " from Spark 4, or pass a Connect session to the API.");
    }
    SparkSession.Builder builder = SparkSession.builder().appName("spscore").master(master);
    Map<String, String> usual = new HashMap<>();
    usual.put("spark.ui.enabled", "false");
    usual.put("spark.ui.showConsoleProgress", "false");
    usual.put(ResultLimit.SETTING, "0");
    if (Host.hasHive()) {
      usual.put(CATALOG, "hive");
    }
    if (master.startsWith("local")) {
      usual.putAll(
          Map.of("spark.driver.host", "127.0.0.1", "spark.driver.bindAddress", "127.0.0.1"));
    }
    if (master.matches("local(\\[.*)?")) {
      // The executor is this JVM, which Spark would end when a task runs out of memory.
      usual.put("spark.executor.killOnFatalError.depth", "0");
    } else {
      usual.put("spark.executor.extraJavaOptions", Kernels.VECTOR_OPTION);
      Host.ownJar().ifPresent(jar -> usual.put("spark.jars", jar.toString()));
    }
    usual.forEach((key, value) -> builder.config(key, System.getProperty(key, value)));
    try {
      return builder.getOrCreate();
    } catch (Exception e) {
      throw new InputException(
          "Spark could not start with --master " + Text.quote(master) + ": " + Session.firstLine(e),
          e);
    }
  }
}
