package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.spscore.model.FittedSample;
import dev.spscore.model.GroupBlocks;
import dev.spscore.model.Sample;
import dev.spscore.option.Distribute;
import dev.spscore.request.BatchRun;
import dev.spscore.request.DataPlacement;
import dev.spscore.request.Inputs;
import dev.spscore.request.Placement;
import dev.spscore.request.RegressionRequest;
import dev.spscore.spark.CallSession;
import dev.spscore.spark.InputAccess;
import dev.spscore.spark.Session;
import dev.spscore.testing.Cli;
import dev.spscore.testing.LocalSpark;
import dev.spscore.testing.Slow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One local Spark for a class of tests, and shards so short that a few hundred rows fill many. */
@Slow
abstract class OnShards {
  static SparkSession spark;
  static SchoolData data;

  @BeforeAll
  static void start(@TempDir Path folder) {
    spark = LocalSpark.start();
    System.setProperty(GroupBlocks.ROWS_PROPERTY, "80");
    data = new SchoolData(folder).write(Long.getLong("seed", 1));
  }

  @AfterAll
  static void stop() {
    System.clearProperty(GroupBlocks.ROWS_PROPERTY);
    spark.stop();
  }

  @AfterEach
  void nothingStaysCached() {
    assertEquals(0, spark.sparkContext().getPersistentRDDs().size());
  }

  static JsonNode sharded(String flags) {
    JsonNode result =
        Cli.json(
            data.flags(flags),
            flags.contains("--partitions") ? "" : "--partitions 2",
            "--distribute always");
    assertEquals("sharded", result.at("/execution/data").asText());
    return result;
  }

  static JsonNode inMemory(String flags) {
    JsonNode result = Cli.json(data.flags(flags));
    assertEquals("driver", result.at("/execution/data").asText());
    return result;
  }

  static void assertAgree(JsonNode expected, JsonNode actual, double tolerance, String path) {
    // The next step repeats the call's own flags, and shards do not know the groups' names.
    if (path.matches(".*/(next_step|leading_groups/\\d+/group)")) {
      assertEquals(expected.isMissingNode(), actual.isMissingNode(), path);
    } else if (expected.isContainerNode()) {
      assertEquals(expected.size(), actual.size(), path + " " + expected + " " + actual);
      expected
          .fieldNames()
          .forEachRemaining(
              name ->
                  assertAgree(expected.get(name), actual.path(name), tolerance, path + "/" + name));
      IntStream.range(0, expected.isArray() ? expected.size() : 0)
          .forEach(i -> assertAgree(expected.get(i), actual.get(i), tolerance, path + "/" + i));
    } else if (expected.isNumber() && actual.isNumber()) {
      assertEquals(
          expected.asDouble(),
          actual.asDouble(),
          tolerance * Math.max(1, Math.abs(expected.asDouble())),
          path);
    } else {
      assertEquals(expected, actual, path);
    }
  }

  /** Everything about the sample and the regression, and each test that ran on shards. */
  static void assertSameTests(JsonNode expected, JsonNode actual) {
    // These follow the conclusion, which shards may leave to a second run.
    Stream.of(expected, actual)
        .forEach(
            result ->
                ((ObjectNode) result.get("regression")).remove(List.of("reliable", "caution")));
    expected
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!Set.of("tests", "notes", "conclusion", "execution").contains(name)) {
                assertAgree(expected.get(name), actual.path(name), 1e-9, name);
              }
            });
    Map<String, JsonNode> tests = new HashMap<>();
    expected.get("tests").forEach(test -> tests.put(test.get("test").asText(), test));
    assertTrue(actual.get("tests").size() >= Math.min(12, tests.size()));
    actual
        .get("tests")
        .forEach(
            test ->
                assertAgree(
                    tests.get(test.get("test").asText()), test, 1e-9, test.get("test").asText()));
  }

  static void assertNoted(JsonNode result, String... phrases) {
    Arrays.stream(phrases)
        .forEach(
            phrase ->
                assertTrue(
                    result.get("notes").toString().contains(phrase),
                    phrase + " in " + result.get("notes")));
  }

  /** Writes a file with a line for each of that many rows, and returns its name in flags. */
  static String table(String name, String header, int rows, IntFunction<String> line) {
    Cli.write(
        data.folder(),
        name + ".csv",
        IntStream.range(0, rows)
            .mapToObj(line)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
    return "@" + name;
  }

  static List<JsonNode> onBothRoutes(String flags) {
    return List.of(inMemory(flags), sharded(flags));
  }

  static Inputs inputs() {
    return new InputAccess(new CallSession(Session.borrowed(spark), null, null));
  }

  /** What one of those functions makes of a regression, where its data are held. */
  static <T> T placed(
      RegressionRequest request,
      Inputs inputs,
      Distribute where,
      Function<Sample, T> inMemory,
      Function<FittedSample, T> sharded) {
    DataPlacement placement =
        new DataPlacement(
            request, inputs, new Placement(null, 2, where, null), Optional.empty(), line -> {});
    return BatchRun.run(
            placement,
            false,
            (sample, origin) -> inMemory.apply(sample),
            (sample, origin) -> sharded.apply(sample))
        .results()
        .get(0);
  }
}
