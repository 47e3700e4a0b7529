package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.support.Text;
import dev.spscore.testing.Cli;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user is told about the models that follow a test. */
class ModelAdviceTest {
  @TempDir Path folder;

  @Test
  void weakInstrumentsAndNegativeVariancesAreWarnedOf() {
    AfterTestCase data = new AfterTestCase(folder, 1);
    SimpleMatrix own = data.of("w");
    double[] squares =
        Stream.of(data.of("x"), data.of("x", "size"))
            .map(
                columns ->
                    own.minus(
                        AfterTestCase.projection(columns.concatColumns(data.ones())).mult(own)))
            .mapToDouble(rest -> rest.dot(rest))
            .toArray();
    assertTrue(
        Cli.run("fit --model ols --formula y~x|w~size", data.flags)
            .out()
            .replaceAll("\\s+", " ")
            .contains(
                "instruments for w are weak: the first stage's F is "
                    + Text.significant((squares[0] - squares[1]) / (squares[1] / 42), 2)));
    assertFalse(Cli.run("fit --model ols --formula y~x|w~z", data.flags).out().contains("weak"));
    // Each point's neighbours have the other sign, so the sum is 6 − 10.
    Path line =
        Cli.write(
            folder, "line.csv", "y,east,north\n1,0,0\n-1,1,0\n1,2,0\n-1,3,0\n1,4,0\n-1,5,0\n");
    JsonNode fit =
        Cli.json(
            "fit --model ols --formula y~1 --coords east,north --metric planar --vcov conley:1 --kernel uniform --data",
            line);
    assertTrue(fit.at("/coefficients/(Intercept)/std_error").isNull());
    assertTrue(fit.get("notes").toString().contains("came out negative for (Intercept)"));
  }

  @Test
  void theOutputSaysThatCoefficientsAreNotEffectsAndGivesThose() {
    String text = Cli.run("fit --model lag", Cli.COLUMBUS).out();
    assertTrue(
        text.contains("the coefficients are not the regressors' effects")
            && text.contains("-0.467376"),
        text);
    assertTrue(
        Cli.run("fit --model lag --format csv", Cli.COLUMBUS)
            .out()
            .contains("lag,indirect,HOVAL,-0.18742"));
    assertFalse(Cli.run("fit --model error", Cli.COLUMBUS).out().contains("Impacts"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "fit --model lag --formula y~x --vcov robust; ols and slx, and for --method iv",
        "fit --model lag --formula y~x --durbin x; the models with context",
        "fit --model slx --formula y~x --durbin q; not an exogenous term",
        "fit --model slx --formula y~1; no exogenous regressor to lag",
        "fit --model ols --formula y~x --method iv; instruments in the formula",
        "fit --model sec --formula y~x --method iv; lag, error, sarar, durbin",
        "fit --model lag --formula y~x|w~z --method ml; fitted by --method iv",
        "fit --model error --formula y~x|school --method iv; --vcov cluster:COL",
        "fit --model lag --formula y~x|school; --method iv",
        "fit --model ols --formula y~x --kernel uniform; --kernel is for --vcov conley",
        "fit --model ols --formula y~x --vcov conley:3; Give --coords and --metric",
        "fit --model ols --formula y~x --vcov conley:-3; a positive distance",
        "fit --model ols --formula y~x --vcov cluster:t; too few clusters",
        "fit --model ols --formula y~1|w+x~z; too few instruments for w and x",
        "fit --model ols --formula y~x|w~I(2*x); too few instruments for w",
        "fit --model ols --formula y~x|w~x; in two of its parts",
        "fit --model ols --formula y~x|w~z|school; instruments come last",
        "fit --model ols --formula y~x --case-weights z; are negative in",
        "fit --model durbin --formula y~x --case-weights size; lag, slx and durbin-error",
        "simulate --formula y~x --distribute always; is for diagnose and fit",
        "diagnose --formula y~x|w~z --tests lm-error; anselin-kelejian",
        "diagnose --formula y~x --tests anselin-kelejian; a formula with instruments",
        "diagnose --formula y~x --correlogram 2,4; needs each row's place",
        "diagnose --formula y~x --correlogram 4,2; increasing order",
      })
  void whatHasNoMeaningGetsOneError(String flags, String phrase) {
    AfterTestCase data = new AfterTestCase(folder, 1);
    Cli.run(flags, data.flags, data.links).assertRefused(phrase);
  }

  @ParameterizedTest
  @CsvSource({
    "y~x|school+t, --weights",
    "y~x|school|w~z, --weights",
    "north~x|t:school, --coords",
    "id~x|size, --groups"
  })
  void theConclusionsNextCommandRuns(String formula, String kind) {
    AfterTestCase data = new AfterTestCase(folder, 5);
    String given =
        data.flags
            + " --formula "
            + formula
            + " "
            + (kind.equals("--weights")
                ? data.links
                : kind.equals("--groups")
                    ? "--groups school"
                    : "--coords east,north --metric planar --distance-band 2");
    String next =
        Cli.json("diagnose --level 0.99", given)
            .at("/conclusion/next")
            .asText()
            .replace("spscore ", "")
            .replace("CUTOFF", "2 --coords east,north --metric planar");
    String same = next.contains("--formula") ? given.replace(" --formula " + formula, "") : given;
    String unquoted = next.replaceAll("'| (?=[~|+])|(?<=[~|+]) ", "");
    assertTrue(Cli.json(unquoted, same).at("/coefficients/x/std_error").isNumber(), next);
  }

  @Test
  void parametersThatOffsetEachOtherAreWarnedOf() {
    String star =
        "--data data-samples/star-kindergarten.csv --groups teacher --formula math~small+girl+free_lunch+experience|school";
    JsonNode fit = Cli.json("fit --model sarar", star);
    assertTrue(fit.at("/parameters/lag/estimate").asDouble() < -1);
    assertTrue(fit.at("/notes/0").asText().contains("offsets the other"));
    assertFalse(Cli.run("fit --model sarar", Cli.COLUMBUS).out().contains("offsets"));
  }

  @Test
  void whatACorrelogramOrMomentsCannotSeeIsSaid() {
    AfterTestCase data = new AfterTestCase(folder, 1);
    String notes =
        Cli.json(
                "diagnose --formula y~x --coords school,t --metric planar --correlogram 0.5",
                data.flags,
                data.links)
            .get("notes")
            .toString();
    assertTrue(
        notes.contains("45 rows share a place") && notes.contains("could test no band"), notes);
    AfterTestCase panel = new AfterTestCase(folder, 5);
    assertTrue(
        Cli.json(
                "fit --model error --method iv --effects pooled --formula y~x+factor(id)",
                panel.flags,
                panel.links)
            .get("notes")
            .toString()
            .contains("assume few effects"));
  }
}
