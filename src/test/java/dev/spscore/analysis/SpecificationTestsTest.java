package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.InputException;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Regression;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.result.TestResult;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Population;
import dev.spscore.weights.GroupWeights;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hausman's and Mundlak's tests, and those of correlation over time. */
class SpecificationTestsTest {
  private static final String STAR =
      "--data data-samples/star-kindergarten.csv --groups teacher --formula math~small+girl|school";

  private static TestResult test(Regression regression, String name) {
    return Spscore.create()
        .diagnose(regression, DiagnoseOptions.defaults().withTests(name))
        .test(name);
  }

  @ParameterizedTest
  @CsvSource({"mundlak, 19.940194299167377, 4", "pooled-lm-serial-joint, 4290.422435364107, 3"})
  void producHasItsReferenceValues(String name, double expected, int freedom) {
    JsonNode test =
        Cli.json("diagnose", Cli.PRODUC, "--effects pooled --tests", name).at("/tests/0");
    assertEquals(expected, test.get("statistic").asDouble(), 1e-8 * expected);
    assertEquals(freedom, test.get("df").asInt());
  }

  @Test
  void hausmansTestIsTheSameInADiagnosisAndInAFit() {
    assertEquals(
        5.1846306,
        Cli.json("diagnose", Cli.COLUMBUS, "--tests hausman-error")
            .at("/tests/0/statistic")
            .asDouble(),
        1e-5);
    for (String flags : List.of(Cli.COLUMBUS, STAR, Cli.PRODUC + " --effects two-way")) {
      JsonNode tested = Cli.json("diagnose", flags, "--tests hausman-error").at("/tests/0");
      JsonNode fitted = Cli.json("fit --model error", flags).at("/tests/0");
      assertEquals(tested.get("statistic").asDouble(), fitted.get("statistic").asDouble(), 1e-5);
      assertEquals(tested.get("df"), fitted.get("df"));
    }
  }

  @Test
  void hausmansTestFindsContextAndDoesNotCountAConstantAmongGroups() {
    Population groups = new Population(30, true, 1);
    double[] errors = groups.autoregressive(new Random(1), 0.4);
    double[] context = GroupWeights.of(groups.group).rowScaled().times(groups.x1);
    Regression regression =
        groups.regression("y ~ x1 + x2", groups.linear(row -> errors[row] + 1.5 * context[row]));
    assertEquals(OptionalInt.of(2), test(regression, "hausman-error").degreesOfFreedom());
    assertTrue(test(regression, "hausman-error").rejectsAt(0.001));
    assertTrue(
        Spscore.create()
            .fit(regression, Model.ERROR)
            .notes()
            .toString()
            .contains("--model durbin-error"));
    assertTrue(
        assertThrows(
                InputException.class,
                () -> test(groups.regression("y ~ 1", errors), "hausman-error"))
            .getMessage()
            .contains("the same coefficients"));
  }

  @Test
  void mundlaksTestSkipsRegressorsThatDoNotVaryOverTime() {
    Population panel = new Population(15, true, 4);
    Random random = new Random(2);
    Regression regression =
        panel.regression(
            "y ~ east + x1 + x2 + factor(t)",
            panel.linear(row -> panel.x2[row % panel.units] + random.nextGaussian()));
    assertEquals(OptionalInt.of(2), test(regression, "mundlak").degreesOfFreedom());
    assertEquals(
        test(regression, "mundlak").statistic().orElseThrow(),
        test(regression.withEffects(Effects.RANDOM), "mundlak").statistic().orElseThrow(),
        1e-9);
    assertTrue(
        Spscore.create()
            .diagnose(regression, DiagnoseOptions.defaults().withTests("mundlak"))
            .conclusion()
            .text()
            .contains("Use --effects fixed"));
    assertTrue(
        test(regression.withEffects(Effects.FIXED), "mundlak")
            .reason()
            .orElseThrow()
            .contains("--effects pooled or random"));
  }

  @Test
  void theSerialTestAgreesWithItsFormula() {
    Population panel = new Population(8, false, 4);
    Random random = new Random(3);
    Regression regression =
        panel
            .regression("y ~ x1", panel.linear(row -> random.nextGaussian()))
            .withEffects(Effects.FIXED);
    Diagnosis found =
        Spscore.create()
            .diagnose(
                regression, DiagnoseOptions.defaults().withTests("serial-correlation").withRows());
    double[] u = found.rowFrame().numbers("residual");
    double[] scores = new double[64];
    for (int row = 64; row < u.length; row++) {
      scores[row % 64] += u[row] * u[row - 64] + (u[row] * u[row] + u[row - 64] * u[row - 64]) / 6;
    }
    assertEquals(
        Vectors.sum(scores) / Vectors.norm(scores),
        found.tests().get(0).statistic().orElseThrow(),
        1e-10);
  }

  @Test
  void aLeftOutPastOutcomeGetsAWarning() {
    Population panel = new Population(20, false, 8);
    Random random = new Random(4);
    double[] y = panel.linear(row -> random.nextGaussian() + Math.sin(row % 20 / 3.0 + row / 400));
    Function<double[], String> warnings =
        outcome ->
            Spscore.create()
                .diagnose(panel.regression("y ~ x1 + x2", outcome).withEffects(Effects.FIXED))
                .conclusion()
                .warnings()
                .toString();
    for (int row = panel.units; row < y.length; row++) {
      y[row] += 0.6 * y[row - panel.units];
    }
    assertTrue(warnings.apply(y).contains("A left-out past outcome, or a common factor"));
    double[][] fresh = Vectors.columns(8, period -> panel.autoregressive(random, 0.5));
    assertFalse(
        warnings.apply(panel.linear(row -> fresh[row / 400][row % 400])).contains("past outcome"));
  }

  @Test
  void mundlaksTestAveragesTheRegressorsAsTheyWereGiven() {
    Population panel = new Population(15, true, 4);
    Random random = new Random(5);
    double[] y = panel.linear(row -> random.nextGaussian());
    // Units move between these three levels.
    Regression absorbed = panel.regression("y ~ east | I((x2 > 0) + (x1 > 0))", y);
    assertTrue(test(absorbed, "mundlak").statistic().isEmpty());
    assertEquals(
        OptionalInt.of(1),
        test(absorbed.withFormula("y ~ east + x1 | I((x2 > 0) + (x1 > 0))"), "mundlak")
            .degreesOfFreedom());
  }
}
