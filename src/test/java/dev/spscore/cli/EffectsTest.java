package dev.spscore.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.api.Data;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fixed effects as a user meets them. */
class EffectsTest {
  private static final String STAR =
      "--data data-samples/star-kindergarten.csv --id pupil --groups teacher --formula math~small+girl+free_lunch+experience";

  @TempDir Path folder;

  /** 12 schools of 3 classes, whose numbers repeat in each school, with 4 to 6 pupils. */
  private Path schools(UnaryOperator<String> change) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("id,school,class,room,budget,y,x\n");
    for (int room = 0, id = 0; room < 36; room++) {
      for (int pupil = 0; pupil < 4 + room % 3; pupil++) {
        text.append(
            ++id
                + ",s"
                + room / 3
                + ","
                + room % 3
                + ","
                + room
                + ","
                + room / 3 * 0.1
                + ","
                + (room / 3 + random.nextDouble())
                + ","
                + random.nextDouble()
                + "\n");
      }
    }
    return Cli.write(folder, "schools.csv", change.apply(text.toString()));
  }

  private Path schools() {
    return schools(text -> text);
  }

  private static double statistic(JsonNode result, String test) {
    return result.get("tests").findParents("test").stream()
        .filter(row -> row.get("test").asText().equals(test))
        .findFirst()
        .orElseThrow()
        .get("statistic")
        .asDouble();
  }

  @Test
  void theOutputNamesTheEffectsAndWhatTheyTook() {
    Path data =
        schools(text -> text.replace("\n1,s0,", "\n1,NA,").replace("\n2,s0,", "\n2,alone,"));
    JsonNode result =
        Cli.json("diagnose --id id --groups room --formula y~x+budget|school --data", data);
    assertEquals(
        Cli.parse(
            "{\"sets\": [{\"name\": \"school\", \"levels\": 13, \"rows_alone\": 1}], \"rank\": 13, \"wiped_out\": [\"budget\"], \"islands\": 0}"),
        result.get("absorbed"));
    assertEquals(179 - 13 - 1, result.at("/regression/df").asInt());
    assertTrue(
        result.get("notes").toString().contains("Dropped 1 row with missing values (school: 1)"));
    assertTrue(
        Cli.run("diagnose --groups room --formula y~x+budget|school --data", data)
            .out()
            .contains("Effects: school (13 levels, 1 row alone in a level); they wipe out budget"));
  }

  @Test
  void pairsOfColumnsMakeGroupsAndLevels() {
    JsonNode rooms =
        Cli.json("diagnose --groups room --formula y~x|room --data", schools()).get("tests");
    assertEquals(
        rooms,
        Cli.json("diagnose --groups school,class --formula y~x|school:class --data", schools())
            .get("tests"));
    assertEquals(
        rooms,
        Cli.json(
                "diagnose --groups a,b --formula y~x|factor(school)^class --data",
                schools(text -> text.replace("room", "\"a,b\"")))
            .get("tests"));
    Regression regression =
        Regression.of(Data.fromFile(schools().toString()), "y ~ x | school:class")
            .withWeights(SpatialWeights.fromGroups("school", "class"));
    assertEquals(rooms, Cli.parse(Spscore.create().diagnose(regression).toJson()).get("tests"));
  }

  @Test
  void dummiesKeepWorkingAndPointToTheBar() {
    JsonNode dummies =
        Cli.json("diagnose --groups room --formula y~x+factor(school) --data", schools());
    assertTrue(dummies.get("notes").toString().contains("'y ~ x | school'"));
    JsonNode absorbed = Cli.json("diagnose --groups room --formula y~x|school --data", schools());
    assertEquals(statistic(absorbed, "het-lag"), statistic(dummies, "het-lag"), 1e-9);
    assertEquals(statistic(absorbed, "fe-moran"), statistic(dummies, "moran"), 1e-9);
    assertTrue(
        Cli.json("fit --model lag --groups room --formula y~x+factor(room) --data", schools())
            .at("/notes/0")
            .asText()
            .matches("Warning: with a dummy for each group.*'y ~ x \\| room'."));
    Cli.run("diagnose", STAR + "+factor(I(pupil*(girl+0)))")
        .assertRefused("limit of 1,000 levels", "experience | I(");
  }

  @Test
  void whatCannotBeDoneIsRefusedPlainly() {
    String start = "--groups room --data " + schools() + " --formula";
    Cli.run("diagnose", start, "y~x|id").assertRefused("leave no variation");
    Cli.run("diagnose", start, "budget~x|school").assertRefused("leave no variation in budget");
    Cli.run("diagnose", start, "y~x|school-1").assertRefused("After the bar");
    Cli.run("diagnose", start, "y~x|school|class").assertRefused("second bar");
    Cli.run("diagnose", start, "y~x|shcool").assertRefused("no column 'shcool'");
    Cli.run("diagnose", start, "y~x|school --tests lm-error").assertRefused("fe-lm-error");
    Cli.run("diagnose", start, "y~x|school --bootstrap 9 --scheme uu")
        .assertRefused("no uu bootstrap", "wild, rr");
    Cli.run("diagnose", start, "y~x|school --error-weights w.gal").assertRefused("--error-weights");
    Cli.run("fit --model error", start, "y~x|school --error-weights w.gal")
        .assertRefused("--error-weights");
    Cli.run("fit --model sec", start, "y~x|school").assertRefused("cross-section");
    Cli.run(
            "fit --model lag --groups class --formula y~x|class --data",
            schools(
                text ->
                    text.replaceAll("(?m)^(\\d*[02468]),(s\\d+),\\d", "$1,$2,0")
                        .replaceAll("(?m)^(\\d*[13579]),(s\\d+),\\d", "$1,$2,1")))
        .assertRefused("all are of one size");
    Cli.run("diagnose", Cli.PRODUC.replace("unemp", "unemp|year"), "--effects random")
        .assertRefused("Random effects");
  }

  @Test
  void panelsMayHaveGapsAndGroupsThatChange() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("data-samples/produc.csv"));
    Path gaps =
        Cli.write(
            folder,
            "gaps.csv",
            IntStream.range(0, lines.size())
                .filter(at -> at % 7 != 3)
                .mapToObj(lines::get)
                .collect(Collectors.joining("\n")));
    String panel = "diagnose " + Cli.PRODUC.replace("data-samples/produc.csv", gaps.toString());
    JsonNode twoWay = Cli.json(panel, "--effects two-way --bootstrap 19");
    assertEquals(699, twoWay.get("rows").asInt());
    assertEquals("wild", twoWay.at("/tests/0/bootstrap/scheme").asText());
    assertEquals(
        twoWay.get("tests"),
        Cli.json(panel.replace("unemp", "unemp|state+year"), "--bootstrap 19").get("tests"));
    assertTrue(statistic(Cli.json(panel, "--effects pooled"), "pooled-lm-effects") > 10);
    Cli.run(panel, "--effects random")
        .assertRefused("not a balanced panel", "--effects fixed, two-way or pooled", "--balance");

    String moving =
        "diagnose --data data-samples/produc.csv --id state --time year --groups unemp --formula gsp~emp --effects";
    assertTrue(
        Cli.json(moving, "fixed")
            .get("notes")
            .toString()
            .contains("Groups change between periods"));
    Cli.run(moving, "random").assertRefused("keep its group");
  }

  /** The values are those of a dense evaluation of the formulas. */
  @Test
  void projectStarHasClassmatesWhoseScoresMoveTogether() {
    JsonNode result = Cli.json("diagnose", STAR + "|school");
    assertEquals(27.96439185, statistic(result, "fe-lm-error"), 1e-6);
    assertEquals(24.75718327, statistic(result, "het-error"), 1e-6);
  }

  @Test
  void aUsersOwnDesignIsSimulatedWithItsEffects() {
    String study =
        "simulate --groups room --formula y~x|school --replications 2000 --data " + schools();
    JsonNode absorbed =
        Cli.json(study, "--tests fe-slm-error,het-error --bootstrap 39 --errors unequal")
            .at("/cells/0/tests");
    assertEquals(0, absorbed.at("/1/mean").asDouble(), 0.15);
    assertEquals(0.05, absorbed.at("/0/bootstrap_rejection/0.05").asDouble(), 0.025);
    assertTrue(
        Cli.json(study, "--tests lm-error --dummies true").at("/cells/0/tests/0/mean").asDouble()
            < -1);
  }

  @Test
  void unequalVarianceTestsKeepTheirSizeUnderSerialErrorsWhereOthersDoNot() {
    JsonNode tests =
        Cli.json(
                "simulate --layout queen --n 64 --periods 6 --effects two-way --gaps 0.2 --errors serial:0.9 --tests fe-lm-error,het-error --replications 2000")
            .at("/cells/0/tests");
    assertTrue(tests.at("/0/rejection/0.05").asDouble() > 0.08);
    assertEquals(0.0475, tests.at("/1/rejection/0.05").asDouble(), 0.0225);
  }
}
