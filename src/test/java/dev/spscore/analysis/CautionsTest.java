package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Scheme;
import dev.spscore.result.Caution;
import dev.spscore.result.TestResult;
import dev.spscore.testing.Cli;
import dev.spscore.testing.RandomCase;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A test that cannot be trusted on the data is marked in its own row, and only then. */
class CautionsTest {
  private static final RandomCase LATTICE = RandomCase.lattice(20, 0, true);

  private static List<String> causes(DiagnosisResult result, String test) {
    return result.tests().stream()
        .filter(each -> each.test().equals(test))
        .findFirst()
        .orElseThrow()
        .cautions()
        .stream()
        .map(Caution::cause)
        .toList();
  }

  @Test
  void aBenignDesignMarksOnlyWhatAssumesNormalErrors() {
    assertEquals(
        List.of("lm-sec", "moran-exact"),
        LATTICE.diagnose(null, 0, null, "all").tests().stream()
            .filter(test -> !test.cautions().isEmpty())
            .map(TestResult::test)
            .toList());
  }

  @Test
  void manyRegressorsMarkTheTestsThatDivideByN() {
    RandomCase wide =
        LATTICE.withColumns(
            Vectors.append(
                LATTICE.columns(),
                IntStream.range(0, 98)
                    .mapToObj(j -> RandomStream.uniform(RandomStream.key(1, j), 400))
                    .toArray(double[][]::new)));
    DiagnosisResult result =
        wide.diagnose(null, 0, null, "slm-error", "lm-wx", "moran", "het-error");
    assertEquals(List.of("many regressors"), causes(result, "slm-error"));
    assertEquals(List.of("many regressors"), causes(result, "lm-wx"));
    assertEquals(List.of(), causes(result, "moran"));
    assertEquals(List.of(), causes(result, "het-error"));
    assertEquals(List.of(), causes(wide.diagnose(null, 99, Scheme.RR, "slm-error"), "slm-error"));
    assertTrue(
        wide.diagnose(null, 0, null, "slm-error")
            .conclusion()
            .warnings()
            .get(0)
            .contains("rests on slm-error, which cannot be fully trusted"));
  }

  @Test
  void variancesThatDifferByRegionMarkAllButTheTestsThatAllowThem() {
    double[] y = RandomStream.uniform(1, 400);
    Arrays.setAll(y, i -> y[i] * (i < 100 ? 5 : 1));
    DiagnosisResult result = LATTICE.withResponse(y).diagnose(null, 0, null);
    assertEquals(List.of("unequal variances"), causes(result, "slm-error"));
    assertEquals(List.of(), causes(result, "slm-opg-error"));
    assertEquals(
        List.of("unequal variances"),
        causes(LATTICE.withResponse(y).diagnose(null, 99, Scheme.UU, "slm-error"), "slm-error"));
    assertEquals(
        List.of(),
        causes(LATTICE.withResponse(y).diagnose(null, 99, Scheme.WILD, "slm-error"), "slm-error"));
  }

  @Test
  void aStrongLagMarksTheRobustErrorTestEvenUnderTheBootstrap() {
    double[] y =
        new ShiftedSolver(LATTICE.lag()::multiply, 0.3)
            .solve(Vectors.plus(RandomStream.uniform(1, 400), 10, LATTICE.columns()[1]));
    assertEquals(
        List.of("strong lag"),
        causes(
            LATTICE.withResponse(y).diagnose(null, 99, Scheme.UU, "robust-lm-error"),
            "robust-lm-error"));
  }

  @ParameterizedTest
  @CsvSource({
    "fixed, fe-slm-error",
    "two-way, fe-lm-lag",
    "random, re-slm-error",
    "pooled, pooled-lm-error"
  })
  void correlationOverTimeMarksThePanelTestsInEveryFormat(String effects, String test) {
    String command =
        "diagnose " + Cli.PRODUC + " --effects " + effects + " --tests het-error," + test;
    JsonNode tests = Cli.json(command).get("tests");
    assertTrue(tests.at("/0/reliable").asBoolean());
    assertFalse(tests.at("/1/reliable").asBoolean());
    assertTrue(
        tests
            .at("/1/cautions")
            .toString()
            .matches(".*serial correlation.*correlation of 0\\.[789].*"));
    assertTrue(
        Cli.run(command)
            .out()
            .lines()
            .anyMatch(
                line ->
                    line.strip().startsWith(test) && line.matches(".* ! .*serial correlation.*")));
    assertTrue(
        Cli.run(command, "--format csv")
            .out()
            .lines()
            .anyMatch(line -> line.startsWith(test) && line.contains("serial correlation")));
  }

  @Test
  void independentErrorsInAShortPanelAreNotTakenForCorrelated() {
    for (int periods : new int[] {2, 3}) {
      double[][] columns = {
        Vectors.filled(400 * periods, 1), RandomStream.uniform(2, 400 * periods)
      };
      RandomCase panel =
          new RandomCase(
              LATTICE.lag(),
              LATTICE.lag(),
              null,
              null,
              columns,
              RandomStream.uniform(3, 400 * periods),
              periods);
      assertEquals(List.of(), causes(panel.diagnose(Effects.FIXED, 0, null), "fe-slm-error"));
      assertEquals(List.of(), causes(panel.diagnose(Effects.TWO_WAY, 0, null), "fe-slm-error"));
    }
  }
}
