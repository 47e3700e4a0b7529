package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.analysis.Diagnoser;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.plot.GroupMeans;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Scatter;
import dev.spscore.model.GroupBlocks;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Distribute;
import dev.spscore.option.Effects;
import dev.spscore.request.Request;
import dev.spscore.request.TestRequest;
import dev.spscore.resample.LocalRunner;
import dev.spscore.support.Lists;
import dev.spscore.testing.Cli;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** People who change their group, and how their rows are divided. */
class MoversTest extends OnShards {

  @ParameterizedTest
  @CsvSource({
    "y~x|id+year, moving, GROUPS",
    "y~x|year, moving, GROUPS",
    "y~x|street:year, moving, GROUPS",
    "y~x|firm+year, desk, UNITS",
    "y~x|firm:year, desk, UNITS",
    "y~x|street:year, house, NOTHING"
  })
  void theirGroupsAreNotListedAsLinks(String formula, String groups, Scatter expected) {
    Blocks blocks =
        placed(
            WildBootstrapTest.regression("@gaps", formula, groups, Effects.POOLED),
            inputs(),
            Distribute.ALWAYS,
            sample -> org.junit.jupiter.api.Assertions.<Blocks>fail("in memory"),
            sample -> sample.rows().blocks());
    assertFalse(blocks.haveGhosts());
    assertEquals(expected, blocks.scatter());
  }

  /** Workers in four years, of whom one in ten is elsewhere in any year. */
  private static String workers(String name, int count, int teams) {
    Random random = new Random(8);
    double[] shocks = random.doubles(4 * teams).toArray();
    return table(
        name,
        "id,year,team,firm,firmYear,w,y,x",
        4 * count,
        row -> {
          int team = random.nextInt(10) == 0 ? random.nextInt(teams) : row / 4 % teams;
          double x = random.nextGaussian();
          return Lists.join(
              ",",
              List.of(
                  row / 4,
                  row % 4,
                  team,
                  team / 3,
                  team / 3 * 4 + row % 4,
                  1 + row % 3,
                  x
                      + row / 4 % 5
                      + 3 * shocks[4 * team + row % 4]
                      + Math.exp(x / 2) * random.nextGaussian(),
                  x),
              String::valueOf);
        });
  }

  @Test
  void theirGroupsMayBeOfAnySize() {
    String flags =
        "diagnose --id id --time year --groups team --formula y~x|id+year --data "
            + workers("halls", 5000, 2);
    System.setProperty(GroupBlocks.ROWS_PROPERTY, "3000");
    try {
      assertSameTests(inMemory(flags), sharded(flags));
    } finally {
      System.setProperty(GroupBlocks.ROWS_PROPERTY, "80");
    }
  }

  @Test
  void inMemoryManyOfThemGiveWhatTheWholeDesignGives() {
    Sample sample =
        WildBootstrapTest.regression(
                workers("movers", 35_000, 4000), "y~x|id+year", "team", Effects.POOLED)
            .read(inputs());
    assertEquals(Scatter.GROUPS, sample.fitted().rows().blocks().scatter());
    assertTrue(sample.withWholeGroups().fitted().rows().blocks().isWhole());
    Request.Testing defaults =
        new Request.Testing(
            new TestRequest(List.of(), Alternative.TWO_SIDED, 0, List.of(), List.of()),
            1,
            0.05,
            List.of(),
            true);
    DiagnosisResult expected =
        Diagnoser.diagnose(
            sample.withWholeGroups(), Optional.empty(), defaults, new LocalRunner(0), line -> {});
    DiagnosisResult actual =
        Diagnoser.diagnose(sample, Optional.empty(), defaults, new LocalRunner(0), line -> {});
    assertArrayEquals(
        Vectors.of(expected.tests(), test -> test.statistic().orElseThrow()),
        Vectors.of(actual.tests(), test -> test.statistic().orElseThrow()),
        1e-9);
    assertEquals(expected.conclusion().text(), actual.conclusion().text());
    GroupMeans whole = expected.plots().orElseThrow().groups().orElseThrow();
    GroupMeans scattered = actual.plots().orElseThrow().groups().orElseThrow();
    assertEquals(whole.outside(), scattered.outside());
    assertArrayEquals(whole.means(), scattered.means(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"id+year", "year", "firm:year", "firm:year --case-weights w", "id+firm"})
  void theNextCommandRunsOnShards(String design) {
    String flags =
        " --data %s --id id --time year --groups team --formula y~x|%s"
            .formatted(workers("teams", 200, 60), design);
    String next = sharded("diagnose" + flags).at("/conclusion/next").asText();

    assertTrue(sharded(next.replace("spscore ", "") + flags).has("coefficients"), next);
  }

  @ParameterizedTest
  @ValueSource(strings = {"year", "firm:year"})
  void whereWKeepsTheEffectsTheModelsAreComparedAsInMemory(String effects) {
    String flags =
        "diagnose --data %s --id id --time year --groups team --formula y~x|%s"
            .formatted(workers("teams", 200, 60), effects);
    JsonNode expected = inMemory(flags).get("conclusion");
    JsonNode actual = sharded(flags).get("conclusion");
    assertFalse(expected.get("models").isEmpty());
    Stream.of("model", "models", "channels", "inflation")
        .forEach(name -> assertAgree(expected.required(name), actual.get(name), 1e-6, name));
  }

  @Test
  void theRobustShockIsRefusedWithItsRemedy() {
    Cli.run(
            data.flags(
                "fit --model shock --method robust --data @gaps --id id --time year --groups desk --formula y~x|firm:year --distribute always"))
        .assertRefused("people move", "--distribute never");
  }

  @Test
  void aShockIsNotAdvisedWhereItCannotBeFitted() {
    String flags =
        "fit --model slx --method robust --data %s --id id --time year --groups team --formula y~x|firm:year"
            .formatted(workers("teams", 200, 60));
    assertNoted(inMemory(flags), "--model slx-shock");
    assertNoted(inMemory(flags + " --case-weights w"), "too small. Allow for it");
    assertNoted(sharded(flags), "too small. Allow for it");
  }

  @Test
  void aColumnOfFirmYearsServesAsWellAsTheirProduct() {
    String flags =
        "diagnose --data %s --id id --time year --groups team --formula y~x|firmYear"
            .formatted(workers("firms", 600, 180));
    assertSameTests(inMemory(flags), sharded(flags));
  }
}
