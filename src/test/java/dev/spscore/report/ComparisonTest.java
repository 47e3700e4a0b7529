package dev.spscore.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.Comparison;
import dev.spscore.api.Data;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.support.Text;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparisonTest {
  private static final String AWKWARD = "a_b & <i>50%</i> | *c* \\x";

  private static Fit fit(Model model) {
    Regression crime =
        Regression.of(Data.fromFile("data-samples/columbus.csv"), "CRIME ~ INC + I(HOVAL^2) | CP")
            .withId("NEIG")
            .withWeights(SpatialWeights.fromFile("data-samples/columbus.gal"));
    return Spscore.create().fit(crime, model, FitOptions.defaults().withWald("INC = -1"));
  }

  @Test
  void theTableHasEachEstimateAboveItsErrorAndTheFactsBeneath() {
    Fit plain = fit(Model.OLS);
    Comparison table = Comparison.of(plain, fit(Model.SLX));
    Estimate income = plain.coefficients().get("INC");
    String text = table.toText().replaceAll("\\s+", " ");
    assertTrue(text.contains("INC " + Text.fixed(income.value(), 3) + "**"), text);
    for (String part :
        List.of(
            "(" + Text.fixed(income.standardError().orElseThrow(), 3) + ")",
            "CP effects yes yes",
            "Observations 49 49",
            "Model ols slx",
            "INC = -1 " + Text.fixed(plain.wald().get(0).pValue().orElseThrow(), 3),
            "lagged-regressors")) {
      assertTrue(text.contains(part), part + " in " + text);
    }
    assertTrue(
        table.toCsv().contains("coefficients,INC,estimate," + Text.exact(income.value()) + ","));
    assertTrue(
        table
            .withIntervals(true)
            .withDigits(1)
            .toText()
            .contains("[" + Text.fixed(income.confLow().orElseThrow(), 1) + ", "));
    assertFalse(
        table
            .withTerms("INC")
            .withTests("INC = -1")
            .toText()
            .matches("(?s).*(HOVAL|lagged-regressors).*"));
  }

  @Test
  void usersTextStaysText() {
    Comparison table = Comparison.of(fit(Model.OLS), fit(Model.SLX)).withNames(AWKWARD, "=1+1");
    assertTrue(
        table
            .toLatex()
            .contains(
                "a\\_b \\& \\textless{}i\\textgreater{}50\\%\\textless{}/i\\textgreater{} \\textbar{} {*}c{*} \\textbackslash{}x"));
    assertTrue(table.toLatex().contains("I(HOVAL\\textasciicircum{}2)"));
    assertTrue(table.toMarkdown().contains("a\\_b \\& \\<i\\>50%\\</i\\> \\| \\*c\\* \\\\x"));
    assertTrue(table.toHtml().contains("a_b &amp; &lt;i&gt;50%"));
    assertTrue(table.toCsv().startsWith("section,term,figure,\"" + AWKWARD + "\",'=1+1,"));
  }

  @Test
  void itReadsEveryFitAndDiagnosisOfEachRelease() throws IOException {
    int read = 0;
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/releases"))) {
      for (Path file : files.filter(path -> path.toString().matches(".*outputs.*json")).toList()) {
        JsonNode result = Cli.parse(Files.readString(file));
        JsonNode coefficients =
            result.has("regression")
                ? result.at("/regression/coefficients")
                : result.path("coefficients");
        if (coefficients.size() > 0) {
          String name = coefficients.fieldNames().next();
          JsonNode lines = Cli.json("compare", file).get("lines");
          assertEquals(
              coefficients.get(name).get("estimate").asDouble(),
              lines.at("/0/(1)").asDouble(),
              file.toString());
          assertEquals("p_value", lines.at("/2/figure").asText(), file.toString());
          read++;
        }
      }
    }
    assertTrue(read > 30);
  }

  @Test
  void whatCannotBeComparedIsRefusedByName(@TempDir Path folder) {
    Path fit = Cli.write(folder, "fit.json", fit(Model.OLS).toJson());
    Cli.run("compare").assertRefused("needs the JSON");
    Cli.run("compare", fit, "--names a,b").assertRefused("2 names", "1 result");
    Cli.run("compare", fit, "--terms INK").assertRefused("Did you mean 'INC'");
    Cli.run("compare data-samples/columbus.csv").assertRefused("columbus.csv", "not valid JSON");
    Cli.run("compare", Cli.write(folder, "other.json", "{\"format_version\": 1}"))
        .assertRefused("neither a fit nor a diagnosis");
    Cli.run("fit", Cli.COLUMBUS, "--model ols --format latex").assertRefused("is for compare");
  }

  @Test
  void aBalanceTableHasAdjustedPValuesAndNothingOfAFit(@TempDir Path own) {
    Path file = own.resolve("balance.json");
    Cli.run(
        "diagnose --data data-samples/star-kindergarten.csv --groups teacher --formula c(girl,free_lunch)~1|school --tests random-assignment --out",
        file);
    String table = Cli.run("compare", file).out().replaceAll("\\s+", " ");
    assertTrue(table.contains("random-assignment, Holm-adjusted 0.648 0.277"), table);
    assertFalse(table.matches(".*(earlier release|R-squared|iid|Standard errors).*"), table);
  }
}
