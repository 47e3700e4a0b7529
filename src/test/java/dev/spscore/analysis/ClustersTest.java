package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class ClustersTest {
  private static final String PUPILS =
      "fit --model ols --data src/test/resources/clusters/pupils.csv";

  @TempDir Path folder;

  /**
   * jobs/baselines/fixest_clusters.R wrote the table. Where all effects are nested, fixest counts
   * one more parameter.
   */
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(files = "src/test/resources/clusters/fixest.csv", numLinesToSkip = 1)
  void theyAgreeWithFixest(
      String design,
      String formula,
      String clusters,
      String weights,
      boolean allNested,
      double error,
      int n,
      int k,
      int freedom) {
    JsonNode x =
        Cli.json(
                PUPILS,
                "--formula " + formula,
                "--vcov cluster:" + clusters,
                weights == null ? "" : "--case-weights " + weights)
            .at("/coefficients/x");
    double expected = error * Math.sqrt(allNested ? (n - k) / (n - k + 1.0) : 1);
    assertEquals(1, x.get("std_error").asDouble() / expected, 1e-6);
    assertEquals(
        x.get("estimate").asDouble()
            + TDistribution.of(freedom).inverseSurvivalProbability(0.025) * expected,
        x.get("conf_high").asDouble(),
        1e-6);
  }

  @Test
  void plainLeastSquaresUsesStudentsLaw() {
    JsonNode x = Cli.json(PUPILS, "--formula y~x+size|pupil").at("/coefficients/size");
    double t = x.get("estimate").asDouble() / x.get("std_error").asDouble();
    assertEquals(
        2 * TDistribution.of(330 - 130 - 2).survivalProbability(Math.abs(t)),
        x.get("p_value").asDouble(),
        1e-12);
  }

  private static String notes(String flags) {
    return Cli.json(PUPILS, flags).get("notes").toString();
  }

  @Test
  void clustersOfRowsThatAreFittedExactlyDoNotCount() {
    String notes = notes("--formula y~x|pupil --vcov cluster:school");
    assertTrue(notes.contains("only 12 clusters") && notes.contains("fit 30 rows exactly"), notes);
  }

  @Test
  void norDoTheyWhereLargeSetsCross() {
    Random random = new Random(1);
    // 3,000 workers are seen four times in 600 firms, and 200 more once, each in a firm of their
    // own.
    String rows =
        IntStream.range(0, 12_200)
            .mapToObj(
                row ->
                    (row < 12_000 ? row / 4 + "," + random.nextInt(600) : row + "," + row)
                        + ","
                        + random.nextGaussian()
                        + ","
                        + random.nextGaussian())
            .collect(Collectors.joining("\n", "worker,firm,x,y\n", "\n"));
    String notes =
        Cli.json(
                "fit --model ols --formula y~x|worker+firm --vcov cluster:firm --data",
                Cli.write(folder, "workers.csv", rows))
            .get("notes")
            .toString();
    assertTrue(notes.contains("in 600 clusters") && notes.contains("fit 200 rows exactly"), notes);
  }

  @Test
  void aCommaMeansPairsAndNamesTheTwoWays() {
    assertTrue(
        notes("--formula y~x --vcov cluster:school,town").contains("write cluster:school+town"));
    assertFalse(notes("--formula y~x --vcov cluster:school:town").contains("write cluster"));
    assertEquals(
        Cli.json(PUPILS, "--formula y~x --vcov cluster:school,town").get("coefficients"),
        Cli.json(PUPILS, "--formula y~x --vcov cluster:school:town").get("coefficients"));
    assertTrue(
        Cli.run(PUPILS, "--formula y~x --vcov cluster:school,town")
            .out()
            .replaceAll("\\s+", " ")
            .contains("each pair of school and town"));
    Cli.run(PUPILS, "--formula y~x --vcov cluster:school+town+year")
        .assertRefused("one or two ways");
    Cli.run(PUPILS, "--formula y~x --vcov cluster:school+city").assertRefused("no column 'city'");
  }

  @Test
  void aPlusInAColumnsNameIsPartOfIt() throws IOException {
    Path renamed =
        Cli.write(
            folder,
            "plus.csv",
            Files.readString(Path.of("src/test/resources/clusters/pupils.csv"))
                .replace("room", "school+town"));
    assertEquals(
        Cli.json(PUPILS, "--formula y~x --vcov cluster:room").get("coefficients"),
        Cli.json("fit --model ols --formula y~x --vcov cluster:school+town --data", renamed)
            .get("coefficients"));
  }

  @Test
  void clustersInsideAbsorbedLevelsNameTheLevel() {
    assertTrue(
        notes("--formula y~x|school --vcov cluster:room").contains("Use --vcov cluster:school."));
    assertFalse(notes("--formula y~x|school --vcov cluster:school").contains("inside"));
    assertFalse(notes("--formula y~x|year --vcov cluster:year:pupil").contains("inside"));
  }
}
