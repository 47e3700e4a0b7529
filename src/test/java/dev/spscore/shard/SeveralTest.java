package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.spscore.support.Lists;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several outcomes and subsamples give what each gives alone. */
class SeveralTest extends OnShards {
  private static void assertSame(JsonNode alone, JsonNode among) {
    for (JsonNode result : List.of(alone, among)) {
      ((ObjectNode) result)
          .remove(List.of("outcome", "subsample", "notes", "formula", "execution"));
    }
    assertAgree(alone, among, 1e-6, "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "never; y,z,I(x*y); diagnose --data @many --id id --groups room --bootstrap 19 --formula LEFT~x|school+cohort",
        "never; y,z,steady; diagnose --data @section --id id --weights @links --bootstrap 19 --formula LEFT~x",
        "never; z,I(x^2); fit --model lag --data @panel --id id --time year --effects fixed --groups room --formula LEFT~x",
        "never; y,z; fit --model shock --method robust --data @many --groups room --formula LEFT~x|school",
        "always; z,steady; diagnose --data @section --id id --groups room --tests het-error,fe-lm-lag --formula LEFT~x+lag(px)|school",
        "always; y,z; fit --model ols --vcov cluster:room --case-weights px --data @section --formula LEFT~x|school"
      })
  void eachOutcomeHasItsOwnResult(String where, String outcomes, String flags) {
    JsonNode all =
        Cli.json(
            data.flags(flags.replace("LEFT", "c(" + outcomes + ")")),
            "--partitions 2 --distribute",
            where);
    String[] each = outcomes.split(",", -1);
    assertEquals(each.length, all.get("results").size());
    for (int at = 0; at < each.length; at++) {
      assertEquals(each[at], all.at("/results/" + at + "/outcome").asText());
      assertSame(inMemory(flags.replace("LEFT", each[at])), all.at("/results/" + at));
    }
  }

  @ParameterizedTest
  @CsvSource({"never, --weights @links", "always, --groups room"})
  void aSubsampleIsAFileOfItsOwn(String where, String weights) throws IOException {
    List<String> lines = Files.readAllLines(data.folder().resolve("gaps.csv"));
    List<String> own = Lists.filter(lines, line -> line.split(",", -1)[2].equals("1999"));
    String flags = "diagnose --id id --formula y~x+kind --tests slm-error " + weights + " --data ";
    JsonNode all =
        Cli.json(data.flags(flags + "@gaps --by year --partitions 2 --distribute " + where));
    assertEquals(
        List.of("1998", "1999", "2000"),
        Lists.of(3, at -> all.at("/results/" + at + "/subsample").asText()));
    assertSame(
        inMemory(flags + table("one_year", lines.get(0), own.size(), own::get)),
        all.at("/results/1"));
  }

  @Test
  void aBalanceTableHasHolmsPValues() {
    String flags =
        "diagnose --data data-samples/star-kindergarten.csv --formula c(girl,free_lunch,I(pupil>150000))~1|school --groups teacher --tests random-assignment";
    JsonNode adjusted = Cli.json(flags).get("adjusted");
    List<JsonNode> sorted =
        Lists.of(3, adjusted::get).stream()
            .sorted(Comparator.comparingDouble(line -> line.get("p_value").asDouble()))
            .toList();
    double most = 0;
    for (int rank = 0; rank < 3; rank++) {
      most = Math.max(most, Math.min(1, (3 - rank) * sorted.get(rank).get("p_value").asDouble()));
      assertEquals(most, sorted.get(rank).get("adjusted_p_value").asDouble(), 1e-15);
    }
    assertTrue(Cli.run(flags, "--format csv").out().startsWith("outcome,subsample,test,"));
  }

  @Test
  void oneThatIsRefusedIsReportedAndTheOthersStand() {
    JsonNode all =
        Cli.json(
            data.flags("fit --model ols --data @section --formula c(school,log(x),z)~px|school"));
    assertTrue(all.at("/results/0/error").asText().contains("leave no variation in school"));
    assertTrue(all.at("/results/1/error").asText().contains("a logarithm needs a positive value"));
    assertTrue(all.at("/results/2/coefficients/px/estimate").isNumber());
    assertNoted(all, "there is no result for school", "there is no result for log(x)");
    Cli.run(data.flags("fit --model ols --data @section --formula c(y,z)~nothing"))
        .assertRefused("no column 'nothing'");
  }

  @Test
  void rowsInNoSubsampleAreCounted() {
    String file =
        table(
            "some",
            "y,x,part",
            40,
            row -> row * row % 7 + "," + row + "," + (row < 3 ? "" : row % 2));
    assertNoted(
        Cli.json(data.flags("fit --model ols --formula y~x --by part --data " + file)),
        "Dropped 3 rows without a value of part");
  }

  @Test
  void aSchoolOfIslandsLeavesTheOthersAsClusters() {
    String fit =
        "fit --data data-samples/star-kindergarten.csv --groups teacher --formula math~small+girl|school --model shock --method robust --by free_lunch";
    JsonNode own = Cli.json(fit).at("/results/0");
    double named =
        Cli.json(fit, "--vcov cluster:school")
            .at("/results/0/coefficients/small/std_error")
            .asDouble();
    assertEquals("cluster:school", own.get("vcov").asText());
    assertEquals(named, own.at("/coefficients/small/std_error").asDouble(), 0.002 * named);
    assertTrue(
        Cli.run(fit, "--wald small").out().matches("(?s).*\\n *small \\(wald\\)\\n[^\\n]*chi2 .*"));
  }
}
