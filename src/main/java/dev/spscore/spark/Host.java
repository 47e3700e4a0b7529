package dev.spscore.spark;

import java.util.List;
import java.util.Optional;

/** What this JVM knows of Spark before any of Spark's classes is loaded. */
public final class Host {

  private static final List<String> SUBMIT_PROPERTIES =
      List.of("SPARK_SUBMIT", "spark.master", "spark.remote");

  private Host() {}

  public static boolean hasSpark() {
    return has("org/apache/spark/sql/SparkSession");
  }

  /** Whether spark-submit or Databricks started us, and so has chosen the master. */
  public static boolean providesSession() {
    return isDatabricks()
        || SUBMIT_PROPERTIES.stream().anyMatch(name -> System.getProperty(name) != null);
  }

  /**
   * Whether this JVM runs on Databricks, where a task must neither stop the session nor exit the
   * JVM.
   */
  public static boolean isDatabricks() {
    // A process that Python starts on Databricks inherits the variable, but not Spark.
    return System.getenv("DATABRICKS_RUNTIME_VERSION") != null && hasSpark();
  }

  /** Whether Hadoop is on the class path. A thin Connect client has no Hadoop. */
  static boolean hasHadoop() {
    return has("org/apache/hadoop/fs/FileSystem");
  }

  static boolean hasHive() {
    return has("org/apache/spark/sql/hive/HiveSessionStateBuilder")
        && has("org/apache/hadoop/hive/conf/HiveConf");
  }

  private static boolean has(String type) {
    return Host.class.getClassLoader().getResource(type + ".class") != null;
  }

  /** Whether the cluster runs the driver too. YARN then fails a job that starts no context. */
  public static boolean isClusterMode() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode")) && !isDatabricks();
  }

  /** The jar that holds this code, unless it runs from a folder of classes. */
  static Optional<java.net.URI> ownJar() {
    try {
      java.security.CodeSource source = Host.class.getProtectionDomain().getCodeSource();
      return source == null
          ? Optional.empty()
          : Optional.of(source.getLocation().toURI())
              .filter(uri -> uri.toString().endsWith(".jar"));
    } catch (java.net.URISyntaxException e) {
      return Optional.empty();
    }
  }
}
