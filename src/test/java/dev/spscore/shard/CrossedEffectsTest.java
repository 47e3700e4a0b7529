package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Design;
import dev.spscore.model.GroupBlocks;
import dev.spscore.model.Sample;
import dev.spscore.option.Effects;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import dev.spscore.testing.Cli;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers and firms, both with too many levels to be columns. */
class CrossedEffectsTest extends OnShards {
  private static final String PANEL = "--data @workers --id id --time year ";

  @BeforeAll
  static void writeWorkers() {
    Random random = new Random(4);
    int[] firm = random.ints(1500, 0, 230).toArray();
    table(
        "workers",
        "id,year,firm,team,job,y,x,z,ofFirm,w",
        4 * firm.length,
        row -> {
          int worker = row / 4;
          // The last firms trade workers only among themselves, and some never do.
          firm[worker] =
              random.nextInt(8) > 0 || firm[worker] >= 225
                  ? firm[worker]
                  : firm[worker] < 200 ? random.nextInt(200) : 200 + random.nextInt(25);
          int team = 2 * firm[worker] + random.nextInt(2);
          double x = random.nextGaussian() + firm[worker] % 3;
          double y =
              x
                  + worker % 7
                  + firm[worker] % 5
                  + Math.sin(team * (row % 4 + 1)) / 4
                  + random.nextGaussian();
          return Lists.join(
              ",",
              List.of(
                  worker,
                  row % 4,
                  firm[worker],
                  team,
                  random.nextInt(210),
                  row % 7 == 0 ? "NA" : y,
                  x,
                  1e4 + random.nextGaussian(),
                  Math.sqrt(firm[worker]),
                  1 + row % 3),
              String::valueOf);
        });
    table(
        "ring",
        "src,dst",
        2 * firm.length,
        link -> link / 2 + "," + (link / 2 + 1 + link % 2 * 6) % firm.length);
    System.setProperty(GroupBlocks.ROWS_PROPERTY, "1500");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--model ols --formula y~x+z+ofFirm|id+firm+year --vcov cluster:firm",
        "--model ols --formula y~x|id+firm+job",
        "--model durbin --method iv --groups team --formula y~x+z|id+firm --vcov cluster:id+firm"
      })
  void fitsAreTheSame(String flags) {
    JsonNode expected = inMemory("fit " + PANEL + flags);
    JsonNode actual = sharded("fit " + PANEL + flags);
    Stream.of("parameters", "coefficients", "variance", "absorbed")
        .forEach(name -> assertAgree(expected.required(name), actual.get(name), 1e-7, name));
  }

  /** The same firms as dummies give exact traces. */
  @ParameterizedTest
  @ValueSource(strings = {"--groups team", "--weights @ring"})
  void testsAreWithinTheBoundOfTheirProbes(String weights) {
    JsonNode actual = sharded("diagnose --formula y~x+z|id+firm+year " + PANEL + weights);
    Matcher bound =
        Pattern.compile("within (\\S+) plus (\\S+)% of").matcher(actual.get("notes").toString());
    assertTrue(bound.find());
    assertNoted(actual, "Left out het-error");
    Sample sample =
        WildBootstrapTest.regression(
                "@workers", "y~x+z|id+firm+year", weights.split(" ")[1], Effects.POOLED)
            .read(inputs());
    Design exact = new Design(sample.specification(), levels -> true);
    List<SpatialTest> tests =
        Lists.map(
            List.of("fe-slm-error", "fe-slm-lag", "fe-lm-error", "fe-moran"), Catalogue::named);
    Outcomes expected =
        new PreparedTests(exact)
            .forData(tests)
            .get(0)
            .newEvaluator(Kernels.PLAIN)
            .evaluate(Responses.of(sample.response()));
    Map<String, Double> found = new HashMap<>();
    actual
        .get("tests")
        .forEach(test -> found.put(test.get("test").asText(), test.get("statistic").asDouble()));
    for (int t = 0; t < tests.size(); t++) {
      double z = expected.value(t, 0);
      assertEquals(
          z,
          found.get(tests.get(t).id()),
          Double.parseDouble(bound.group(1))
              + Double.parseDouble(bound.group(2)) / 100 * Math.abs(z),
          tests.get(t).id());
    }
  }

  @Test
  void theBootstrapDoesNotDependOnTheTasks() {
    String flags =
        "diagnose --formula y~x|id+firm --groups team --tests fe-slm-error --bootstrap 19 " + PANEL;
    JsonNode tests = sharded(flags + "--partitions 1").get("tests");
    assertEquals(tests, sharded(flags + "--partitions 2").get("tests"));
    assertEquals(0, tests.at("/0/bootstrap/failed").asInt(-1));
  }

  @Test
  void caseWeightsAreRefusedAsInMemory() {
    Cli.run(
            data.flags("fit --model ols --formula y~x|id+firm --case-weights w " + PANEL),
            "--distribute always")
        .assertRefused("firm has 230 levels that cross");
  }

  /**
   * A worker's mean over three years is not exact, and what is left of it is no effect of a firm.
   */
  @Test
  void whatIsConstantWithinWorkersIsRemovedDespiteRounding() {
    Random random = new Random(2);
    String file =
        table(
            "threes",
            "id,year,firm,team,y",
            3600,
            row -> {
              int firm = random.nextInt(5) == 0 ? random.nextInt(300) : row / 12;
              return Lists.join(
                  ",",
                  List.of(
                      row / 3, row % 3, firm, 2 * firm + random.nextInt(2), random.nextGaussian()),
                  String::valueOf);
            });
    String flags =
        "diagnose --id id --time year --groups team --formula y~1|id+firm --tests fe-lm-error --data "
            + file;
    assertAgree(
        inMemory(flags).at("/tests/0/statistic"),
        sharded(flags).at("/tests/0/statistic"),
        0.1,
        "within the probes' error");
  }
}
