package dev.spscore.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.Data;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The short text of a diagnosis, and its next step. */
class NextStepTest {
  private static final String STAR =
      "diagnose --data data-samples/star-kindergarten.csv --id pupil --groups teacher --formula math~small+girl+free_lunch+experience|school";

  @TempDir Path folder;

  /** The words that a shell makes of a line. */
  private static String[] words(String line) throws IOException {
    return new String(
            new ProcessBuilder("sh", "-c", "printf '%s\\n' " + line)
                .start()
                .getInputStream()
                .readAllBytes(),
            StandardCharsets.UTF_8)
        .split("\n");
  }

  private static JsonNode followed(JsonNode diagnosis) throws IOException {
    String[] words = words(diagnosis.at("/conclusion/next_step").asText());
    assertEquals("spscore", words[0]);
    return Cli.json(Arrays.stream(words).skip(1).map(StringBuilder::new).toArray());
  }

  @Test
  void starFitsOnOneScreenInTheOrderOfReading() {
    String text = Cli.run(STAR).out();
    assertTrue(
        text.lines().mapToInt(line -> 1 + Math.max(0, line.length() - 1) / 100).sum() <= 40, text);
    assertTrue(
        text.matches(
            "(?s).*Conclusion\n  Members of a group share a shock.*channel.*14% of the.*Cautions\n  - .*Next step\n  spscore fit [^\n]*--method robust\n.*--details.*"),
        text);
    for (String detail :
        List.of("Rule:", "fe-lm-error", "slx-shock", "teacher 350", "Least squares")) {
      assertFalse(text.contains(detail), detail);
      assertTrue(Cli.run(STAR, "--details").out().contains(detail), detail);
    }
  }

  @Test
  void theNextStepKeepsTheDataAndDropsWhatServedOnlyTheDiagnosis() throws IOException {
    Path data =
        Files.copy(Path.of("data-samples/columbus.csv"), folder.resolve("the city's data.csv"));
    JsonNode fit =
        followed(
            Cli.json(
                "diagnose --data",
                data,
                "--id NEIG --weights data-samples/columbus.gal --formula CRIME~i(HOVAL>30,ref='1') --missing=-999,NEIG=3 --scale spectral --symmetrize --level 0.1",
                "--coords X,Y --metric planar --correlogram 5 --bootstrap 99 --seed 4 --report",
                folder.resolve("page.html")));
    assertEquals(48, fit.get("n").asInt());
    assertEquals("spectral", fit.at("/weights/scale").asText());
    assertEquals(0.1, fit.get("level").asDouble());
  }

  @Test
  void itReplacesWhatTheConclusionChanges() throws IOException {
    assertEquals(
        "fixed",
        followed(Cli.json("diagnose", Cli.PRODUC, "--effects random")).get("effects").asText());
    JsonNode several =
        Cli.json(
            "diagnose --data data-samples/star-kindergarten.csv --groups teacher --formula c(experience,math)~small+factor(school)");
    assertEquals(
        "math ~ small | school", followed(several.at("/results/1")).get("formula").asText());
  }

  @Test
  void fromJavaItIsAJavaCall() {
    Regression regression =
        Regression.of(
                Data.fromFile("data-samples/star-kindergarten.csv"),
                "math ~ small + factor(school)")
            .withWeights(SpatialWeights.fromGroups("teacher"));
    Spscore spscore = Spscore.create();
    assertEquals(
        Optional.of(
            "spscore.fit(regression.withFormula(\"math ~ small | school\"), Model.SHOCK, FitOptions.defaults().withMethod(FitMethod.ROBUST))"),
        spscore.diagnose(regression).nextStep());
    assertEquals(
        "math ~ small | school",
        spscore
            .fit(
                regression.withFormula("math ~ small | school"),
                Model.SHOCK,
                FitOptions.defaults().withMethod(FitMethod.ROBUST))
            .sample()
            .formula());
  }

  @Test
  void anUnknownNameGetsTheNearestFew() {
    Cli.run("diagnose", Cli.COLUMBUS, "--tests hausman")
        .assertRefused("The nearest of the", "choices are 'hausman-error', ");
    assertTrue(Cli.run("diagnose", Cli.COLUMBUS, "--tests hausman").err().length() < 160);
  }

  @Test
  void aDesignOfIslandsIsToldSo() {
    Path data =
        Cli.write(
            folder,
            "islands.csv",
            IntStream.range(0, 117)
                .mapToObj(
                    row ->
                        "%s,%s,%s,%s"
                            .formatted(
                                row % 5, Math.min(row, 115), Math.sin(row), Math.cos(3 * row)))
                .collect(Collectors.joining("\n", "school,room,y,x\n", "\n")));
    Cli.run("diagnose --groups room --formula y~x|school --data", data)
        .assertRefused("115 of the 117 rows have no neighbours");
  }
}
