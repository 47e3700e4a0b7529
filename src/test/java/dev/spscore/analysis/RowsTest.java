package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.testing.Cli;
import dev.spscore.testing.RowsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Residuals, effects, shocks and predictions. jobs/baselines/rows_fixtures.R wrote the files that
 * they are compared with.
 */
class RowsTest {
  private static final String STAR =
      "--data data-samples/star-kindergarten.csv --id pupil --groups teacher";

  @TempDir Path folder;

  /** A copy of a sample with one column changed. */
  private Path changed(String sample, int column, Function<String[], Object> value)
      throws IOException {
    List<String> lines = Files.readAllLines(Path.of("data-samples", sample + ".csv"));
    return Cli.write(
        folder,
        "changed.csv",
        lines.get(0)
            + "\n"
            + Lists.join(
                "\n",
                lines.subList(1, lines.size()),
                line -> {
                  String[] cells = line.split(",", -1);
                  cells[column] = value.apply(cells).toString();
                  return String.join(",", cells);
                }));
  }

  private Path model() {
    return folder.resolve("model.json");
  }

  private void assertAsInR(
      String fixture, int keys, double tolerance, String fit, Path changed, String weights) {
    RowsFile expected = RowsFile.read(Path.of("src/test/resources/rows", fixture + ".csv"), keys);
    RowsFile rows = RowsFile.of(folder, keys, "fit", fit, "--save", model());
    RowsFile predicted =
        RowsFile.of(folder, keys, "predict --fit", model(), "--data", changed, weights);
    assertTrue(Lists.concat(rows.columns(), predicted.columns()).containsAll(expected.columns()));
    expected.assertWithin(rows, tolerance);
    expected.assertWithin(predicted, tolerance);
  }

  @ParameterizedTest
  @CsvSource({
    "fixest-star, ols, |school, 1e-9",
    "lme4-star, shock, '', 1e-6",
    "lme4-schools, shock, |school, 1e-9"
  })
  void pupilsAgreeWithFixestAndLme4(String fixture, String model, String effects, double tolerance)
      throws IOException {
    assertAsInR(
        fixture,
        1,
        tolerance,
        STAR + " --formula math~small+girl" + effects + " --model " + model,
        changed("star-kindergarten", 3, cells -> 1),
        "");
  }

  @Test
  void twoSetsOfEffectsUnderCaseWeightsAgreeWithFixest() throws IOException {
    assertAsInR(
        "fixest-produc",
        2,
        1e-8,
        "--data data-samples/produc.csv --id state --time year --effects two-way --formula log(gsp)~log(emp)+unemp --case-weights emp --model ols",
        changed("produc", 10, cells -> Double.parseDouble(cells[10]) + 1),
        "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lag", "durbin", "error"})
  void regionsAgreeWithSpatialreg(String model) throws IOException {
    assertAsInR(
        "spatialreg-" + model,
        1,
        1e-6,
        Cli.COLUMBUS + " --model " + model,
        changed(
            "columbus",
            2,
            cells -> Double.parseDouble(cells[2]) + 5 * Double.parseDouble(cells[5])),
        "--weights data-samples/columbus.gal");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lag --effects fixed", "sarar --effects two-way", "error --effects fixed"})
  void aPanelsResidualsAreThoseOfItsLikelihood(String model) {
    JsonNode fit = Cli.json("fit", Cli.PRODUC, "--model", model);
    double[] residuals =
        RowsFile.of(folder, 2, "fit", Cli.PRODUC, "--model", model).column("residual");
    double left = residuals.length - fit.at("/absorbed/rank").asInt();

    assertEquals(
        1, Vectors.squaredNorm(residuals) / left / fit.at("/variance/estimate").asDouble(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "durbin-shock",
        "durbin --method iv",
        "lag --method iv --case-weights pupil",
        "slx"
      })
  void aChangeForAllMovesThePredictionsByTheTotalImpact(String model) throws IOException {
    JsonNode fit =
        Cli.json(
            "fit", STAR, "--formula math~free_lunch+girl|school --model", model, "--save", model());
    Function<Object, Double> mean =
        data ->
            Vectors.mean(
                RowsFile.of(folder, 1, "predict --fit", model(), "--data", data)
                    .column("prediction"));
    assertEquals(
        fit.at("/impacts/girl/total/estimate").asDouble(),
        mean.apply(changed("star-kindergarten", 4, cells -> Integer.parseInt(cells[4]) + 1))
            - mean.apply("data-samples/star-kindergarten.csv"),
        1e-7);
  }

  private Cli predict(String csv) {
    return Cli.run(
        "predict --fit",
        model(),
        "--data",
        Cli.write(folder, "new.csv", csv),
        "--rows",
        folder.resolve("out.csv"));
  }

  @Test
  void aNewUnitNeedsKnownLevelsAndNoLag() {
    JsonNode fit =
        Cli.json("fit", STAR, "--formula math~i(small,ref=1)|school --model ols --save", model());
    assertEquals(0, predict("pupil,small,school\n1,0,28\n2,1,28\n3,,28\n").status());
    RowsFile rows = RowsFile.read(folder.resolve("out.csv"), 1);
    assertEquals(Set.of("1", "2"), rows.rows().keySet());
    assertEquals(
        fit.at("/coefficients/small::0/estimate").asDouble(),
        rows.value("1", "prediction") - rows.value("2", "prediction"),
        1e-10);
    predict("pupil,small,school\n1,0,999\n").assertRefused("line 2", "no effect for school '999'");
    predict("pupil,small,school\n1,7,28\n")
        .assertRefused("line 2", "the level '7', which the fit did not see");
    Cli.json("fit", STAR, "--formula math~small --model lag --save", model());
    predict("pupil,small,teacher\n1,0,5\n2,1,5\n").assertRefused("needs the 5,833 rows of the fit");
  }

  @Test
  void levelsThatNothingConnectsHaveNoJointEffect() {
    String rows =
        Lists.join(
            "",
            Lists.of(80, row -> row),
            row ->
                "%d,%d,%d,%d\n"
                    .formatted(row * row % 11, row % 7, row / 10, row / 40 * 3 + row % 3));
    JsonNode fit =
        Cli.json(
            "fit --formula y~x|worker+firm --model ols --data",
            Cli.write(folder, "parts.csv", "y,x,worker,firm\n" + rows),
            "--save",
            model(),
            "--rows",
            folder.resolve("rows.csv"));
    assertTrue(fit.get("notes").toString().contains("parts that no row connects"));
    assertEquals(0, predict("x,worker,firm\n1,0,2\n").status());
    predict("x,worker,firm\n1,0,5\n")
        .assertRefused("cannot tell the joint effect of worker '0' and firm '5'");
  }

  @Test
  void aModelOfFormatOneStillPredicts() throws IOException {
    RowsFile predicted =
        RowsFile.of(
            folder,
            1,
            "predict --fit src/test/resources/rows/model-1.json --data",
            changed("star-kindergarten", 3, cells -> 1));
    RowsFile.read(Path.of("src/test/resources/rows/fixest-star.csv"), 1)
        .assertWithin(predicted, 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "\"format_version\":1; \"format_version\":2; Upgrade spscore",
        "\"own\"; \"odd\"; damaged",
        "spscore-model; other; not a saved model"
      })
  void aDamagedOrNewerModelIsRefused(String before, String after, String phrase)
      throws IOException {
    Cli.write(
        folder,
        "model.json",
        Files.readString(Path.of("src/test/resources/rows/model-1.json")).replace(before, after));
    predict("pupil,small,girl,school\n1,0,0,28\n").assertRefused(phrase);
  }
}
