package dev.spscore.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.testing.BinaryFixtures;
import dev.spscore.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the README tells a newcomer to do. */
class NewcomerIT {
  private static final Path JAR = Path.of("target/spscore.jar").toAbsolutePath();
  private static final Path SPARK_CLASS_PATH = Path.of("target/spark.classpath");

  @TempDir Path folder;

  private static String block(String language) throws IOException {
    Matcher block =
        Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("README.md")));
    assertTrue(block.find(), language);
    return block.group(1);
  }

  @Test
  void aCopyWithASpaceInItsPathBuildsItselfAndRunsTheMainJob() throws Exception {
    Path copy = Files.createDirectories(folder.resolve("my projects/sp score"));
    try (Child copying =
        new Child(
            Path.of("."),
            Map.of(),
            "cp -R LICENSE NOTICE pom.xml .mvn src jobs conf data-samples",
            copy)) {
      copying.succeed();
    }
    try (Child first = new Child(copy, Map.of(), "bash -c", new StringBuilder(block("sh")))) {
      assertTrue(first.succeed().contains(block("text").split("\\[…]")[1]));
    }
    Path launcher =
        Files.createSymbolicLink(folder.resolve("spscore"), copy.resolve("jobs/spscore"));
    String job = "diagnose " + Cli.COLUMBUS + " --bootstrap 99";
    try (Child second =
        new Child(Path.of("."), Map.of(), launcher, job, "--master local[2] --format json")) {
      assertEquals(Cli.json(job).get("tests"), Cli.parse(second.succeed()).get("tests"));
      assertEquals(
          List.of(),
          second.log().lines().filter(line -> !line.endsWith(" left")).toList(),
          "no second build, and no Spark logs");
    }
    resumesAfterAKill(launcher);
  }

  private void resumesAfterAKill(Path launcher) throws Exception {
    Path kept = folder.resolve("kept");
    String study =
        "simulate --layout rook --n 16 --n 400 --tests lm-error --replications 2000 --bootstrap 999 --scheme rr --format json --checkpoint";
    try (Child killed = new Child(folder, Map.of(), launcher, study, kept)) {
      killed.await(() -> Files.exists(kept.resolve("cell-0.bin")));
    }
    try (Child resumed = new Child(folder, Map.of(), launcher, study, kept)) {
      assertEquals(
          Cli.parse(Cli.run(study, folder.resolve("whole")).out()).get("cells"),
          Cli.parse(resumed.succeed()).get("cells"));
      assertTrue(resumed.log().contains("1 of 2 cells were finished"));
    }
  }

  @Test
  void aHeapTooSmallForSparkKeepsLongJobsInProcessAndIsNamedWhereSparkIsNeeded() throws Exception {
    Object[] small = {
      Child.java(),
      "@conf/jvm.options -Xmx256m -XX:ActiveProcessorCount=1 -cp",
      new StringBuilder(JAR + File.pathSeparator + Files.readString(SPARK_CLASS_PATH)),
      "dev.spscore.cli.Main"
    };
    String study =
        "simulate --layout queen --n 10000 --tests lm-error --replications 60000 --format json";
    try (Child running = new Child(Path.of("."), Map.of(), with(small, study))) {
      assertEquals("in-process", Cli.parse(running.succeed()).at("/execution/engine").asText());
    }
    String sharded = "diagnose --distribute always " + Cli.COLUMBUS;
    try (Child refused = new Child(Path.of("."), Map.of(), with(small, sharded))) {
      assertEquals(2, refused.status());
      assertTrue(
          refused.log().matches("(?s).*needs a heap of 0.44 GB.*SPSCORE_MEMORY.*"), refused.log());
    }
  }

  private static Object[] with(Object[] command, String flags) {
    return Stream.concat(Stream.of(command), Stream.of(flags)).toArray();
  }

  @Test
  void theJarRunsWithoutSparkAndFindsWhatItBundles() throws Exception {
    List<String[]> rows =
        Files.readAllLines(Path.of("data-samples/columbus.csv")).stream()
            .map(line -> line.split(","))
            .toList();
    Path workbook = Cli.write(folder, "columbus.xlsx", BinaryFixtures.workbook(rows));
    String rest = Cli.COLUMBUS.replace("--data data-samples/columbus.csv", "--bootstrap 99");
    try (Child child =
        new Child(
            Path.of("."),
            Map.of(),
            Child.java(),
            "-jar",
            JAR,
            "diagnose --format json",
            rest,
            "--data",
            workbook,
            "--report",
            folder.resolve("report.html"))) {
      assertEquals(
          Cli.json("diagnose --data data-samples/columbus.csv", rest).get("tests"),
          Cli.parse(child.succeed()).get("tests"));
    }
    try (var jar = new java.util.zip.ZipFile(JAR.toFile())) {
      assertEquals(
          List.of(),
          jar.stream()
              .map(ZipEntry::getName)
              .filter(
                  name -> name.endsWith(".class") && !name.matches("(dev/spscore|org/sqlite)/.*"))
              .toList());
      String bundled =
          new String(
              jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY.txt")).readAllBytes(),
              StandardCharsets.UTF_8);
      assertTrue(bundled.contains("jts-core") && !bundled.contains("GPL"), bundled);
      for (String name :
          List.of(
              "LICENSE",
              "NOTICE",
              "licenses/commons-math3/NOTICE.txt",
              "licenses/chart.js/LICENSE.md",
              "licenses/jts-core/LICENSE.txt")) {
        assertNotNull(jar.getEntry("META-INF/" + name), name);
      }
    }
  }

  @Test
  void aSeparateProjectCompilesAndRunsTheApiExample() throws Exception {
    try (Child install =
        new Child(
            Path.of("."),
            Map.of(),
            "mvn -B -q org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file -Dfile=target/spscore.jar -DpomFile=dependency-reduced-pom.xml")) {
      install.succeed();
    }
    Files.copy(Path.of("src/it/client/pom.xml"), folder.resolve("pom.xml"));
    Files.writeString(
        Files.createDirectories(folder.resolve("src/main/java")).resolve("Example.java"),
        block("java"));
    StringBuilder classPath =
        new StringBuilder(
            folder.resolve("target/classes")
                + File.pathSeparator
                + Child.classPath(folder, "compile"));
    try (Child example =
        new Child(
            Path.of("."),
            Map.of(),
            Child.java(),
            "@conf/jvm.options -Dspark.master=local[2] -Dspark.ui.enabled=false -cp",
            classPath,
            "Example")) {
      assertTrue(example.succeed().matches("(?s).*\\| *lm-error\\| *2\\.3923.*"));
    }
  }
}
