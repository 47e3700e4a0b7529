package dev.spscore.spark;

import java.util.List;
import java.util.Optional;

/** What this JVM knows of Spark before any of Spark's classes is loaded. */
public final class Host {

  private static final List<String> SUBMIT_PROPERTIES =
      List.of("SPARK_SUBMIT", "spark.master", "spark.remote");

  private Host() {}

  public static boolean hasSpark() {
    return Host.class.getClassLoader().getResource("org/apache/spark/sql/SparkSession.class")
        != null;
  }

  /** Whether spark-submit or Databricks started us, and so has chosen the master. */
  public static boolean providesSession() {
    return isDatabricks()
        || SUBMIT_PROPERTIES.stream().anyMatch(name -> System.getProperty(name) != null);
  }

  /** There, a task must neither stop the session nor exit the JVM. */
  public static boolean isDatabricks() {
    return System.getenv("DATABRICKS_RUNTIME_VERSION") != null;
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
