package dev.spscore.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the command line in this JVM. */
public record Cli(int status, String out, String err) {
  public static final String COLUMBUS =
      "--data data-samples/columbus.csv --formula CRIME~INC+HOVAL --id NEIG --weights data-samples/columbus.gal";
  public static final String PRODUC =
      "--data data-samples/produc.csv --formula log(gsp)~log(pcap)+log(pc)+log(emp)+unemp --id state --time year --weights data-samples/usa48.gal";

  /** Strings are split at spaces; anything else, such as a path, is one argument. */
  public static String[] words(Object... parts) {
    return Arrays.stream(parts)
        .flatMap(
            part ->
                part instanceof String text
                    ? Arrays.stream(text.split(" +")).filter(word -> !word.isEmpty())
                    : Stream.of(part.toString()))
        .toArray(String[]::new);
  }

  public static Cli run(Object... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            words(parts),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8));
    return new Cli(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Starts a class in a JVM of its own, with these tests' class path and Spark on loopback. */
  public static ProcessBuilder java(String options, Class<?> main, Object... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.of(
                    words(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "@conf/jvm.options",
                        options,
                        "-cp",
                        Path.of(System.getProperty("java.class.path")),
                        main.getName()),
                    words(arguments))
                .flatMap(Arrays::stream)
                .toList());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    return builder;
  }

  /** Runs the command line with those options for the JVM. The folder takes its output. */
  public static Cli inOwnProcess(Path folder, String options, Object... parts)
      throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    Process child =
        java(options + " -Dlog4j2.configurationFile=conf/log4j2.properties", Main.class, parts)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertTrue(child.waitFor(3, TimeUnit.MINUTES), "The command was still running.");
      return new Cli(
          child.exitValue(),
          Files.readString(out),
          Files.readString(err).replaceAll("(?m)^WARNING: .*\\R", ""));
    } finally {
      child.destroyForcibly();
    }
  }

  public static com.fasterxml.jackson.databind.JsonNode json(Object... parts) {
    Cli run = run(Stream.concat(Arrays.stream(parts), Stream.of("--format json")).toArray());
    assertEquals(0, run.status, run.err);
    return parse(run.out);
  }

  public static com.fasterxml.jackson.databind.JsonNode parse(String json) {
    try {
      return new com.fasterxml.jackson.databind.ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Checks for exit status 2, nothing on standard output, and one line that holds each phrase. */
  public void assertRefused(String... phrases) {
    assertEquals(2, status, out + err);
    assertEquals("", out);
    // A busy machine reports progress first.
    assertEquals(1, err.lines().filter(line -> !line.endsWith(" s so far")).count(), err);
    Arrays.stream(phrases)
        .forEach(phrase -> assertTrue(err.contains(phrase), "'" + phrase + "' in: " + err));
  }

  public static Path write(Path folder, String name, String text) {
    return write(folder, name, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path folder, String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
