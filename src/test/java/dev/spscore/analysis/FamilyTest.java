package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.Spscore;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.option.Scheme;
import dev.spscore.result.BootstrapResult;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Population;
import dev.spscore.testing.RowsFile;
import dev.spscore.weights.GroupWeights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Logit, probit and Poisson regressions. */
class FamilyTest {
  private static final String COLUMBUS =
      "--data data-samples/columbus.csv --id NEIG --weights data-samples/columbus.gal --formula";
  private static final String BINARY = COLUMBUS + " I(CRIME>40)~INC+HOVAL --family";
  private static final String COUNTS = COLUMBUS + " NEIG~INC+offset(log(HOVAL)) --family";
  private static final Population GROUPS = new Population(30, true, 1);
  private static final DiagnoseOptions PLAIN = DiagnoseOptions.defaults().withPlots(false);

  @TempDir Path folder;

  private static void assertClose(String expected, JsonNode actual) {
    assertEquals(
        Double.parseDouble(expected), actual.asDouble(), 1e-7 * Math.abs(actual.asDouble()));
  }

  @Test
  void fitsAgreeWithRsGlm() throws IOException {
    for (String line :
        Files.readAllLines(Path.of("src/test/resources/peers/glm.csv")).subList(1, 9)) {
      String[] r = line.split(",");
      String flags = (r[0].equals("poisson") ? COUNTS : BINARY) + " " + r[0];
      JsonNode fit = Cli.json("fit --model ols", flags);
      assertEquals(r[0], fit.get("family").asText());
      for (JsonNode table : List.of(fit, Cli.json("diagnose", flags).get("regression"))) {
        assertClose(r[2], table.get("coefficients").get(r[1]).get("estimate"));
        assertClose(r[3], table.get("coefficients").get(r[1]).get("std_error"));
        assertClose(
            fit.get("coefficients").get(r[1]).get("conf_low").asText(),
            table.get("coefficients").get(r[1]).get("conf_low"));
      }
      assertClose(
          r[4],
          Cli.json("fit --model ols --vcov robust", flags)
              .get("coefficients")
              .get(r[1])
              .get("std_error"));
      assertClose(r[5], fit.get("aic"));
      Path saved = folder.resolve("model.json");
      double fitted = Double.parseDouble(r[6]);
      assertEquals(
          fitted,
          RowsFile.of(folder, 1, "fit --model ols", flags, "--save", saved).value("1", "fitted"),
          1e-7 * fitted);
      assertEquals(
          fitted, RowsFile.of(folder, 1, "diagnose", flags).value("1", "fitted"), 1e-7 * fitted);
      assertEquals(
          fitted,
          RowsFile.of(folder, 1, "predict --data data-samples/columbus.csv --fit", saved)
              .value("1", "prediction"),
          1e-7 * fitted);
    }
  }

  @ParameterizedTest
  @CsvSource({"probit, 1.767968366532835", "logit, 1.7732801399409466"})
  void theStatisticIsKelejianAndPruchas(String family, double expected) {
    JsonNode test = Cli.json("diagnose", BINARY, family).at("/tests/0");
    assertEquals("glm-moran", test.get("test").asText());
    assertEquals(expected, test.get("statistic").asDouble(), 1e-7);
  }

  @Test
  void theRobustStatisticAgreesWithDenseMatrices() {
    Population few = new Population(9, true, 1);
    double[] y = few.drawn(OutcomeFamily.POISSON, new Random(1), row -> 1);
    Diagnosis found =
        Spscore.create()
            .diagnose(
                few.regression("y ~ x1 + x2", y).withFamily(OutcomeFamily.POISSON),
                PLAIN.withRows());
    double[] u = found.rowFrame().numbers("residual");
    SimpleMatrix x =
        new SimpleMatrix(new double[][] {Vectors.filled(81, 1), few.x1, few.x2}).transpose();
    SimpleMatrix s = SimpleMatrix.diag(found.rowFrame().numbers("fitted"));
    SimpleMatrix w =
        SimpleMatrix.wrap(Matrices.dense(81, GroupWeights.of(few.group).rowScaled()::times));
    SimpleMatrix maker =
        SimpleMatrix.identity(81)
            .minus(s.mult(x).mult(x.transpose().mult(s).mult(x).invert()).mult(x.transpose()));
    SimpleMatrix form =
        maker.transpose().mult(w).mult(maker).mult(SimpleMatrix.diag(Vectors.product(u, u)));
    double score = Vectors.dot(u, found.rowFrame().numbers("residual_lag"));
    assertEquals(
        (score - form.trace()) / Math.sqrt(2 * form.mult(form).trace()),
        found.test("glm-moran-robust").statistic().orElseThrow(),
        1e-8);
  }

  @ParameterizedTest
  @EnumSource
  void theBootstrapDrawsFromTheFit(OutcomeFamily family) {
    Population lattice = new Population(15, false, 1);
    Regression regression =
        lattice
            .regression("y ~ x2", lattice.drawn(family, new Random(2), row -> -lattice.x1[row] / 2))
            .withFamily(family);
    BootstrapResult drawn =
        Spscore.create()
            .diagnose(regression, PLAIN.withTests("glm-moran").withBootstrap(1999))
            .test("glm-moran")
            .bootstrap()
            .orElseThrow();
    assertEquals(Scheme.PARAMETRIC, drawn.scheme());
    assertEquals(0, drawn.failed());
    // Estimating the mean moves the law down by about 0.1, and 1,999 draws leave an error of 0.05.
    assertEquals(1.55, drawn.criticalValues().get(0.95).orElseThrow(), 0.25);
    assertEquals(-1.7, drawn.criticalValues().get(0.05).orElseThrow(), 0.25);
  }

  @Test
  void aSharedShockIsFoundAndTheNextFitClustersByGroup() {
    Random random = new Random(3);
    double[] shocks = Vectors.of(GROUPS.units, group -> random.nextGaussian());
    Regression regression =
        GROUPS
            .regression(
                "y ~ x1 + x2",
                GROUPS.drawn(OutcomeFamily.LOGIT, random, row -> shocks[GROUPS.group[row]]))
            .withFamily(OutcomeFamily.LOGIT);
    assertEquals(
        Optional.of("spscore fit --model ols --family logit --vcov cluster:room"),
        Spscore.create().diagnose(regression).conclusion().next());
    Fit plain = Spscore.create().fit(regression, Model.OLS);
    Fit clustered =
        Spscore.create().fit(regression, Model.OLS, FitOptions.defaults().withVcov("cluster:room"));
    assertTrue(
        plain.notes().stream().anyMatch(note -> note.contains("--vcov cluster:room")),
        plain.toText());
    assertTrue(
        clustered.coefficients().get("(Intercept)").standardError().orElseThrow()
            > 1.4 * plain.coefficients().get("(Intercept)").standardError().orElseThrow());
  }

  @Test
  void overdispersedCountsLeaveTheConclusionToTheRobustTest() {
    JsonNode found = Cli.json("diagnose", COUNTS, "poisson --bootstrap 99");
    assertEquals("overdispersed", found.at("/tests/0/cautions/0/cause").asText());
    assertEquals("glm-moran-robust", found.at("/conclusion/tests/0/test").asText());
    assertTrue(
        Cli.json("fit --model ols", COUNTS, "poisson")
            .get("notes")
            .toString()
            .contains("overdispersed"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "diagnose; I(CRIME>40)~CRIME --family logit; separation; by CRIME",
        "fit --model ols; I(CRIME>40)~INC+I(CRIME>60) --family probit; separation; 4 rows is predicted perfectly by I(CRIME > 60)",
        "diagnose; I(NEIG*CP)~INC+CP --family poisson; separation; by CP",
        "diagnose; CRIME~INC --family logit; line 2; 0 or 1",
        "diagnose; I(NEIG-3)~INC --family poisson; is -2; whole numbers",
        "diagnose; I(CRIME>400)~INC --family logit; 0 in every row; logit",
        "diagnose; I(CRIME>40)~INC|CP --family logit; absorbed; het- tests",
        "diagnose; I(CRIME>40)~INC --family logit --distribute always; in memory; het- tests",
        "diagnose; I(CRIME>40)~INC --family logit --tests lm-error; glm-moran; cross-section",
        "diagnose; I(CRIME>40)~INC --family logit --bootstrap 9 --scheme wild; no wild bootstrap; parametric",
        "diagnose; CRIME~INC --tests glm-moran; --family; logit",
        "diagnose; CRIME~INC+offset(HOVAL); offset(); I(y - z)",
        "diagnose; NEIG~INC:offset(HOVAL) --family poisson; offset(); a term of its own",
        "fit --model lag; I(CRIME>40)~INC --family logit; --model ols; linear outcome"
      })
  void whatCannotBeFittedIsRefused(String command, String flags, String cause, String more) {
    Cli.run(command, COLUMBUS, flags).assertRefused(cause, more);
  }

  @Test
  void aLinearDiagnosisMentionsTheFamily() {
    assertTrue(
        Cli.json("diagnose", COLUMBUS, "I(CRIME>40)~INC")
            .get("notes")
            .toString()
            .contains("--family logit"));
    assertTrue(
        Cli.json("diagnose", COLUMBUS, "I(NEIG*CP)~INC")
            .get("notes")
            .toString()
            .contains("--family poisson"));
    assertFalse(
        Cli.json("diagnose", COLUMBUS, "I(NEIG+400)~INC")
            .get("notes")
            .toString()
            .contains("--family"));
  }
}
