package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Slow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pupils of lasting ability over three years, with effects for their schools and none for them. */
@Slow
class SpanningEffectsTest {
  private static final int PUPILS = 1440;
  private static final int ROOM = 8;
  private static final int SCHOOL = 24;
  private static final String MARK = "effects span periods";

  @TempDir Path folder;

  private Path pupils(int seed, double ability, double lag) {
    Random random = new Random(seed);
    double[] abilities = DoubleStream.generate(random::nextGaussian).limit(PUPILS).toArray();
    StringBuilder text = new StringBuilder("id,year,school,room,x,y\n");
    for (int year = 1; year <= 3; year++) {
      for (int first = 0; first < PUPILS; first += ROOM) {
        double[] x = DoubleStream.generate(random::nextGaussian).limit(ROOM).toArray();
        double[] own = new double[ROOM];
        for (int i = 0; i < ROOM; i++) {
          own[i] = 2 * x[i] + ability * abilities[first + i] + random.nextGaussian();
        }
        double mean = Arrays.stream(own).average().orElseThrow();
        for (int i = 0; i < ROOM; i++) {
          double y = mean / (1 - lag) + (own[i] - mean) / (1 + lag / (ROOM - 1));
          text.append(first + i + "," + year + "," + first / SCHOOL + "," + first / ROOM)
              .append("," + x[i] + "," + y + "\n");
        }
      }
    }
    return Cli.write(folder, "pupils.csv", text.toString());
  }

  private static JsonNode run(String command, Path data, String flags) {
    return Cli.json(command, "--data", data, "--id id --time year", flags);
  }

  private static JsonNode diagnose(Path data, String flags) {
    return run("diagnose", data, "--groups room --formula " + flags);
  }

  private static JsonNode hetError(JsonNode holder) {
    return IntStream.range(0, holder.get("tests").size())
        .mapToObj(holder.get("tests")::get)
        .filter(test -> test.get("test").asText().equals("het-error"))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isMarked(JsonNode result) {
    return hetError(result).get("cautions").findValuesAsText("cause").contains(MARK);
  }

  @Test
  void theConclusionKeepsItsSizeWhereTheTestDoesNot() {
    int rejected = 0;
    int alarms = 0;
    for (int seed = 0; seed < 60; seed++) {
      JsonNode result = diagnose(pupils(seed, 1.5, 0), "y~x|school");
      assertTrue(isMarked(result));
      rejected += hetError(result).get("p_value").asDouble() < 0.05 ? 1 : 0;
      alarms += result.at("/conclusion/verdict").asText().equals("none") ? 0 : 1;
    }
    assertTrue(rejected >= 30, "het-error rejected " + rejected);
    // A true 5% passes 8 in 60 three times in a thousand.
    assertTrue(alarms <= 8, "false alarms: " + alarms);
  }

  @ParameterizedTest
  @CsvSource({
    "y~x|school",
    "y~x|school+year",
    "y~x+factor(school) --effects pooled",
    "y~x+factor(school) --effects random"
  })
  void itIsTheConclusionOfTheWiderFormula(String flags) {
    Path data = pupils(1, 1.5, 0.4);
    JsonNode wider = diagnose(data, "y~x|school:year").get("conclusion");
    JsonNode found = diagnose(data, flags).get("conclusion");
    assertEquals(wider.get("verdict"), found.get("verdict"));
    assertEquals(0.4, found.at("/estimates/lag").asDouble(), 0.05);
    assertEquals(
        hetError(wider).get("statistic").asDouble(),
        hetError(found).get("statistic").asDouble(),
        1e-8);
    String next = wider.get("next").asText() + " --formula 'y ~ x | school:year'";
    assertEquals(next, found.get("next").asText());
    assertTrue(found.get("text").asText().endsWith(next));
  }

  @ParameterizedTest
  @CsvSource({
    "1.5, y~x|school, true",
    "0, y~x|school, false",
    "1.5, y~x|school:year, false",
    "1.5, y~x|year, false",
    "1.5, y~x|school --effects fixed, false"
  })
  void onlyBothCausesTogetherMarkTheTestInMemoryAndOnShards(
      double ability, String flags, boolean marked) {
    Path data = pupils(2, ability, 0);
    for (String where : new String[] {"never", "always"}) {
      assertEquals(
          marked, isMarked(diagnose(data, flags + " --tests het-error --distribute " + where)));
    }
  }

  @Test
  void shardsNameTheFormulaInThePlaceOfAVerdict() {
    JsonNode found = diagnose(pupils(3, 1.5, 0), "y~x|school --distribute always");
    assertEquals("undecided", found.at("/conclusion/verdict").asText());
    assertEquals(
        "spscore diagnose --formula 'y ~ x | school:year'", found.at("/conclusion/next").asText());
    JsonNode wider = diagnose(pupils(3, 1.5, 0.4), "y~x|school:year --distribute always");
    assertEquals(0.4, wider.at("/conclusion/estimates/lag").asDouble(), 0.05);
  }

  @Test
  void shardsWithLinksAbsorbTheUnitsInstead() {
    StringBuilder ring = new StringBuilder("src,dst\n");
    IntStream.range(0, PUPILS).forEach(id -> ring.append(id + "," + (id + 1) % PUPILS + "\n"));
    String flags =
        "--formula y~x|room --symmetrize --distribute always --weights "
            + Cli.write(folder, "links.csv", ring.toString());
    Path data = pupils(3, 1.5, 0);
    String next = run("diagnose", data, flags).at("/conclusion/next").asText();
    assertEquals("spscore diagnose --effects fixed", next);
    assertFalse(isMarked(run(next.replace("spscore ", ""), data, flags)));
  }

  @Test
  void effectsOfTheGroupsThemselvesAreNotSplitByPeriod() {
    JsonNode found = run("diagnose", pupils(4, 1.5, 0), "--groups school --formula y~x|school");
    assertEquals("undecided", found.at("/conclusion/verdict").asText());
    assertEquals("spscore diagnose --effects fixed", found.at("/conclusion/next").asText());
  }

  @Test
  void aFitWarnsOfItsBias() {
    String flags = "--groups room --model error --formula y~x|school";
    Path data = pupils(5, 1.5, 0);
    assertTrue(run("fit", data, flags).at("/notes/0").asText().endsWith("| school:year'."));
    assertFalse(run("fit", data, flags + ":year").get("notes").toString().contains("span periods"));
  }
}
