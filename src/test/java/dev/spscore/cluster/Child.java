package dev.spscore.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test started, with its output in files. Closing it ends it and its children. */
final class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(15);

  private final Process process;
  private final Path out;
  private final Path err;

  Child(Path folder, Map<String, String> environment, Object... command) throws IOException {
    Path logs = Files.createDirectories(Path.of("target/it/logs"));
    out = Files.createTempFile(logs, "child", ".out");
    err = Path.of(out.toString().replaceFirst("out$", "err"));
    ProcessBuilder builder =
        new ProcessBuilder(Cli.words(command))
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("SPARK_LOCAL_HOSTNAME", "localhost");
    builder.environment().putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
  }

  static Path java() {
    return Path.of(System.getProperty("java.home"), "bin", "java");
  }

  /** The dependencies of a Maven project, after running those goals. */
  static String classPath(Path project, String goals) throws Exception {
    Path list =
        Files.createDirectories(Path.of("target/it")).resolve("class-path.txt").toAbsolutePath();
    try (Child maven =
        new Child(
            project,
            Map.of(),
            "mvn -B -q",
            goals,
            "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
            new StringBuilder("-Dmdep.outputFile=" + list))) {
      maven.succeed();
    }
    return Files.readString(list);
  }

  int status() throws InterruptedException {
    assertTrue(
        process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS), "still running; see " + err);
    return process.exitValue();
  }

  /** Waits for exit status zero, and returns standard output. */
  String succeed() throws Exception {
    assertEquals(0, status(), "see " + err + " and " + out);
    return Files.readString(out);
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
  }

  void await(Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertTrue(process.isAlive() && System.nanoTime() < end, "it never happened; see " + err);
      Thread.sleep(50);
    }
  }

  /** The JVMs that this process started. */
  Stream<ProcessHandle> childJvms() {
    return process.children().filter(child -> child.info().command().orElse("").endsWith("java"));
  }

  @Override
  public void close() {
    List<ProcessHandle> family =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    family.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
