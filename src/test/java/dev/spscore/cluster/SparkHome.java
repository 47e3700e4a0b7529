package dev.spscore.cluster;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Spark installation made of links to Maven's jars. Everything it starts binds to loopback. */
record SparkHome(Path folder, String scala) {
  /** Spark does so little in a test that the optimizing compiler would take half of the time. */
  private static final String BRIEF_JVM = "-XX:TieredStopAtLevel=1";

  static SparkHome of(String version, String scala) throws Exception {
    Path folder = Path.of("target/it/spark-" + version).toAbsolutePath();
    if (!Files.exists(folder.resolve("RELEASE"))) {
      Path jars = Files.createDirectories(folder.resolve("jars"));
      for (String jar :
          Child.classPath(Path.of("src/it/spark"), "-Dspark=" + version + " -Dscala=" + scala)
              .split(File.pathSeparator)) {
        Path link = jars.resolve(Path.of(jar).getFileName());
        Files.deleteIfExists(link);
        Files.createSymbolicLink(link, Path.of(jar));
      }
      Files.createFile(folder.resolve("RELEASE"));
    }
    return new SparkHome(folder, scala);
  }

  /** What bin/spark-submit runs. */
  Child submit(Object... arguments) throws IOException {
    List<String> opens =
        Files.readAllLines(Path.of("conf/jvm.options")).stream()
            .filter(line -> line.startsWith("--add-opens"))
            .toList();
    Stream<Object> start =
        Stream.of(
            Child.java(),
            "-Xmx1g",
            String.join(" ", opens),
            "-cp",
            folder.resolve("jars/*"),
            "org.apache.spark.deploy.SparkSubmit",
            "--conf spark.driver.host=127.0.0.1 --conf spark.driver.bindAddress=127.0.0.1 --conf spark.ui.enabled=false --conf spark.master.rest.enabled=false");
    return new Child(
        Path.of("."),
        Map.of(
            "SPARK_HOME",
            folder.toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "JAVA_TOOL_OPTIONS",
            BRIEF_JVM),
        Stream.concat(start, Arrays.stream(arguments)).toArray());
  }
}
