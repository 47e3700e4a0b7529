package dev.spscore.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.spscore.testing.Cli;
import dev.spscore.testing.LocalSpark;
import dev.spscore.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Holds the code to what each release promised: signatures, numbers, and stored files. */
@Slow
class ReleaseTest {
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark = LocalSpark.start();
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @Test
  void everyReleasedSignatureStillExists() throws IOException {
    Set<String> current = Signatures.current();
    for (Release release : Release.all()) {
      List<String> released = release.lines("signatures.txt");
      assertFalse(released.isEmpty());
      assertEquals(List.of(), released.stream().filter(line -> !current.contains(line)).toList());
    }
  }

  @TestFactory
  List<DynamicTest> everyReleasedOutputStillComesOut() throws IOException {
    Path inputs = Release.writeInputs(folder);
    List<DynamicTest> tests = new ArrayList<>();
    for (Release release : Release.all()) {
      for (Release.Call call : release.calls()) {
        tests.add(
            DynamicTest.dynamicTest(
                release.output(call).toString(), () -> check(release, call, inputs)));
      }
    }
    return tests;
  }

  private void check(Release release, Release.Call call, Path inputs) throws IOException {
    String released = Files.readString(release.output(call));
    Path stored = Files.createTempDirectory(folder, "stored").resolve(call.name());
    if (call.writesWeights()) {
      assertEquals(released, call.run(inputs, stored), call.name());
      return;
    }
    if (call.keepsCheckpoint()) {
      Files.createDirectory(stored);
      try (Stream<Path> files = Files.list(release.checkpoint(call))) {
        for (Path file : files.toList()) {
          Files.copy(file, stored.resolve(file.getFileName()));
        }
      }
    }
    String now = call.run(inputs, stored);
    if (call.keepsCheckpoint()) {
      assertFalse(Cli.parse(now).has("execution"), call.name() + " ran a stored cell again");
      released =
          ((com.fasterxml.jackson.databind.node.ObjectNode) Cli.parse(released))
              .without("execution")
              .toString();
    }
    assertEquals(
        List.of(),
        call.name().endsWith(".csv")
            ? OutputComparison.ofCsv(released, now, call.tolerance())
            : OutputComparison.ofJson(released, now, call.tolerance(), release.corrections(call)),
        call.name());
  }

  @Test
  void theComparisonTellsABreakFromAnAddition() {
    String released = "{\"tests\": [{\"z\": 2, \"p\": null}], \"notes\": [\"a\"]}";
    Function<String, Integer> breaks =
        now -> OutputComparison.ofJson(released, now.replace('\'', '"'), 1e-9, Map.of()).size();
    assertEquals(0, breaks.apply("{'tests': [{'z': 2, 'p': null, 'q': 1}, {}], 'notes': []}"));
    assertEquals(1, breaks.apply("{'tests': [{'z': 2.00000001, 'p': null}], 'notes': []}"));
    assertEquals(2, breaks.apply("{'tests': [{'z': 2}]}"));
    assertEquals(List.of(), OutputComparison.ofCsv("a,b\n1,2", "a,b,c\n0,0,0\n1,2.0,3", 1e-9));
    assertEquals(1, OutputComparison.ofCsv("a,b\n1,2", "a,c,b\n1,3,2", 1e-9).size());
    assertEquals(1, OutputComparison.ofCsv("a,b\n1,2", "a,b\n1,2.001", 1e-9).size());
  }
}
