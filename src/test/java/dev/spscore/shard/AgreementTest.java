package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Page;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shards give what memory does, under each way of dividing the rows. */
class AgreementTest extends OnShards {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @section --groups room --formula y~x+z+I(2*x)+kind",
        "--data @section --id name --groups room --formula y~x*kind+z|school+room",
        "--data @section --id id --groups room --formula y~x+z|school",
        "--data @section --id id --groups room --formula y~x+z|team --scale none",
        "--data @panel --id id --time year --groups room --formula y~x+z+steady --effects fixed",
        "--data @gaps --id name --time year --groups room --formula y~x+z --effects two-way --balance",
        "--data @gaps --id id --time year --groups house --formula y~x+z|street:year",
        "--data @gaps --id id --time year --groups desk --formula y~x+z|firm:year",
        "--data @panel --id id --time year --groups house,year --formula y~x+z|id+year",
      })
  void groupsGiveTheSameTestsAndConclusion(String flags) {
    JsonNode expected = inMemory("diagnose " + flags);
    JsonNode actual = sharded("diagnose " + flags);
    assertSameTests(expected, actual);
    // The likelihood's maximum is found to about eight digits.
    assertAgree(expected.get("conclusion"), actual.get("conclusion"), 1e-6, "conclusion");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @section --id id --weights @links --formula y~x+z",
        "--data @section --id id --weights @links --symmetrize --formula y~x+z|region+cohort",
        "--data @section --id name --coords px,py --metric planar --knn 3 --formula y~x|room",
        "--data @gaps --id id --time year --weights @links --formula y~x+z|room+year",
        "--data @gaps --id id --time year --weights @links --formula y~x+z --effects two-way --scale none",
        "--data @panel --id id --time year --weights @links --formula y~x+z --effects fixed",
        "--data @gaps --id id --time year --groups moving --formula y~x+z --effects fixed",
        "--data @gaps --id id --time year --groups room --formula y~x+z|school+year",
        "--data @section --id id --groups room --formula y~x+z|cohort",
        "--data @gaps --id id --time year --groups house --formula y~x+z|year:street+cohort",
        "--data @gaps --id name --time year --groups moving --formula y~x+z|id+year",
        "--data @gaps --id id --time year --groups moving --formula y~1|id --scale none",
        "--data @gaps --id id --time year --groups moving --formula y~x+z|year",
        "--data @gaps --id id --time year --groups moving --formula y~x+z|street:year",
        "--data @gaps --id id --time year --groups moving --formula y~x+z|region+cohort --case-weights px",
        "--data @many --id id --groups cohort,school --formula y~x+z|room",
        "--data @section --groups moving --formula y~x+z|street",
        "--data @gaps --id name --time year --groups desk --formula y~x+z|firm+year",
        "--data @gaps --id id --time year --groups desk --formula y~x+z|firm:year --case-weights px",
        "--data @panel --id id --time year --groups desk --formula y~x+z|firm --scale none",
        "--data @section --groups room --formula y~x+z+kind --case-weights px",
        "--data @section --id id --groups room --formula y~x+z|school+cohort --case-weights px",
        "--data @many --groups room --formula y~x+z|school --case-weights cohort",
        "--data @panel --id id --time year --groups room --formula y~x+z --effects fixed --case-weights px",
        "--data @section --id id --weights @links --formula y~x+z|region+cohort --case-weights px",
        "--data @gaps --id id --time year --weights @links --formula y~x+z|room+year --case-weights px",
      })
  void otherDesignsGiveTheSameTests(String flags) {
    assertSameTests(inMemory("diagnose " + flags), sharded("diagnose " + flags));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--model lag --data @section --groups room --formula y~x+z",
        "--model ols --data @section --groups room --formula y~x+z|school",
        "--model error --data @section --id id --groups room --formula y~x+z|school",
        "--model sarar --data @panel --id id --time year --groups room --formula y~x+z --effects two-way",
        "--model error --data @gaps --id id --time year --groups house --formula y~x+z|street:year",
        "--model durbin --data @section --id id --groups room --formula y~x+z|school",
        "--model durbin-shock --data @section --id id --groups room --formula y~x+z|school",
        "--model lag-shock --data @many --groups room --formula y~x+z",
        "--model lag --method robust --data @section --id id --groups room --formula y~x+z|school",
        "--model sarar --method robust --data @panel --id id --time year --groups room --formula y~x+z --effects fixed",
        "--model error --method robust --data @panel --id id --time year --groups room --formula y~x+z --effects two-way",
        "--model slx-shock --method robust --data @section --id id --groups room --formula y~x+z|school",
        "--model lag-shock --method robust --data @section --groups room --formula y~x+z",
        "--model lag --method robust --data @section --id id --groups room --formula y~x+z|room",
        "--model slx --method robust --data @gaps --id id --time year --weights @links --formula y~x+z --effects fixed",
        "--model ols --data @gaps --id id --time year --formula y~x|id+year+cohort:year --vcov cluster:moving+room",
        "--model ols --data @gaps --id id --time year --formula y~x|id+year --vcov cluster:moving",
        "--model shock --data @panel --id id --time year --groups room --formula y~x+z --effects two-way",
        "--model ols --data @gaps --id id --time year --formula y~x|id|z~moving+kind --vcov cluster:school",
        "--model durbin --method iv --data @section --groups room --formula y~x+z|cohort --vcov robust",
        "--model error --method iv --data @section --id id --weights @links --formula y~x+z --vcov cluster:team",
        "--model slx --data @section --id id --weights @links --formula y~x+z|school",
        "--model durbin --method iv --data @gaps --id id --time year --groups moving --formula y~x+z|id+year --vcov cluster:id+moving",
        "--model lag --method robust --data @gaps --id id --time year --groups moving --formula y~x+z|id+year",
        "--model lag --method robust --data @gaps --id id --time year --groups desk --formula y~x+z|firm:year",
        "--model durbin-shock --data @gaps --id id --time year --groups desk --formula y~x+z|firm:year",
        "--model ols --data @gaps --id id --time year --formula y~x+z|firm:year --vcov cluster:id",
        "--model slx --data @section --groups room --formula y~x+z|school --case-weights px --vcov cluster:room",
        "--model ols --data @many --formula y~x+z|school --case-weights cohort --vcov robust",
        "--model slx --data @section --id id --weights @links --formula y~x+z --case-weights px",
        "--model lag --method iv --data @section --groups room --formula y~x+z|school --case-weights px",
      })
  void fitsAreTheSame(String flags) {
    JsonNode expected = inMemory("fit " + flags);
    JsonNode actual = sharded("fit " + flags);
    assertAgree(
        expected.get("log_likelihood"), actual.get("log_likelihood"), 1e-9, "log_likelihood");
    Stream.of("parameters", "coefficients", "variance", "impacts")
        .forEach(name -> assertAgree(expected.get(name), actual.get(name), 1e-6, name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--weights @links --formula y~x|street:year",
        "--groups moving --formula y~x|firm:year"
      })
  void manyEffectsByPeriodAreRefusedUnlessTheyHoldTheGroupsOrTheUnits(String design) {
    Cli.run(
            data.flags("diagnose --data @panel --id id --time year " + design),
            "--distribute always")
        .assertRefused("groups that lie within those levels");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--data @section --groups room --formula x~z|school",
        "--data @many --id id --groups room --formula x~1|school"
      })
  void theTestsOnRequestAreTheSame(String design) {
    String flags = "diagnose --tests random-assignment,fe-lm-wx " + design;
    JsonNode expected = inMemory(flags).get("tests");
    assertTrue(expected.at("/0/statistic").isNumber());
    assertAgree(expected, sharded(flags).get("tests"), 1e-8, "tests");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sarar", "lag --case-weights px"})
  void withLinksTheDirectImpactIsWithinItsBound(String model) {
    String flags =
        "fit --method iv --data @section --id id --weights @links --formula y~x+z --model " + model;
    JsonNode expected = inMemory(flags);
    JsonNode actual = sharded(flags);
    Stream.of("parameters", "coefficients")
        .forEach(name -> assertAgree(expected.get(name), actual.get(name), 1e-8, name));
    assertAgree(expected.at("/impacts/x/total"), actual.at("/impacts/x/total"), 1e-4, "total");
    double bound =
        Double.parseDouble(
            actual.get("notes").toString().replaceFirst(".*/n, is within ([^\"]*)\\.\".*", "$1"));
    assertEquals(
        expected.at("/impacts/x/direct/estimate").asDouble(),
        actual.at("/impacts/x/direct/estimate").asDouble(),
        bound
            * Math.abs(
                actual.at("/coefficients/x/estimate").asDouble()
                    * actual.at("/parameters/lag/estimate").asDouble()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--groups room --formula y~x+z|school", "--groups region --formula y~x+z"})
  void thePlotOfGroupsIsTheSame(String design, @TempDir Path folder) {
    String flags = data.flags("--data @section --id id " + design);
    Page expected = Page.of(folder, flags);
    Page actual = Page.of(folder, flags, "--distribute always --partitions 2");
    for (String part : List.of("/series/0/x", "/series/0/y", "/series/1/y")) {
      assertArrayEquals(
          Arrays.stream(expected.numbers("Each group", part)).sorted().toArray(),
          Arrays.stream(actual.numbers("Each group", part)).sorted().toArray(),
          part);
    }
  }

  @Test
  void aDotLeavesOutTheMapsColumnsOnShardsToo(@TempDir Path folder) {
    String flags =
        "diagnose --data data-samples/columbus.csv --id NEIG --groups CP --formula CRIME~. --coords X,Y --report "
            + folder.resolve("report.html");
    assertEquals(4, inMemory(flags).get("rank").asInt());
    assertEquals(4, sharded(flags).get("rank").asInt());
  }
}
