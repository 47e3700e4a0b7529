package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.numeric.Vectors;
import dev.spscore.testing.Cli;
import dev.spscore.weights.GroupWeights;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit warns of what misleads it, and the conclusion's next command carries the remedy. */
class FitChecksTest {
  @TempDir Path folder;

  /**
   * 150 schools of three classes with a lag of 0.4, where the variance is that power of the class's
   * size.
   */
  private String classes(double power, double shock, double bySlope) {
    Random random = new Random(1);
    int[] room =
        IntStream.range(0, 450)
            .flatMap(r -> IntStream.range(0, 3 + r * 5 % 14).map(i -> r))
            .toArray();
    GroupWeights w = GroupWeights.of(room).rowScaled();
    double[] shared = Vectors.of(900, r -> random.nextGaussian());
    double[] x = Vectors.of(room, r -> random.nextGaussian() + shared[r]);
    double[] y =
        w.apply(
            value -> 1 / (1 - 0.4 * value),
            Vectors.of(
                room.length,
                i ->
                    x[i]
                        + shock * shared[450 + room[i]]
                        + random.nextGaussian()
                            * Math.pow(w.sizes()[room[i]] / 9.0, power / 2)
                            * Math.exp(bySlope * x[i])));
    String rows =
        IntStream.range(0, room.length)
            .mapToObj(i -> "%s,%s,%s,%s,%s\n".formatted(i, room[i], room[i] / 3, x[i], y[i]))
            .collect(Collectors.joining("", "id,room,school,x,y\n", ""));
    return "--id id --groups room --data " + Cli.write(folder, "classes.csv", rows);
  }

  private static String notes(Object... parts) {
    return Cli.json(parts).get("notes").toString();
  }

  /** Runs the command that the conclusion names, and returns it. */
  private static String next(String flags) {
    String next = Cli.json("diagnose", flags).at("/conclusion/next").asText();
    Cli.json(next.substring("spscore ".length()), flags.replace("--effects random", ""));
    return next;
  }

  @Test
  void equalVariancesGetNoWarning() {
    String flags = classes(0, 0, 0) + " --formula y~x|school";
    assertFalse(notes("fit --model lag", flags).contains("Warning"));
    assertEquals("spscore fit --model lag", next(flags));
  }

  @ParameterizedTest
  @CsvSource({"1, 0, rises with", "-1, 0, falls with", "0, 0.4, variances differ"})
  void unequalVariancesNameTheRobustMethod(double power, double bySlope, String complaint) {
    String flags = classes(power, 0, bySlope) + " --formula y~x|school";
    String notes = notes("fit --model lag", flags);
    assertTrue(notes.contains(complaint) && notes.contains("Use --method robust"), notes);
    assertTrue(next(flags).endsWith("--method robust"));
    assertFalse(notes("fit --model lag --method robust", flags).contains("Use --method robust"));
  }

  @Test
  void leastSquaresNamesItsSandwich() {
    String flags = classes(0, 1, 0.4) + " --formula y~x|school";
    assertTrue(
        notes("fit --model ols", flags.replace("--groups room", "")).contains("Use --vcov robust"));
    assertTrue(notes("fit --model ols --vcov robust", flags).contains("Use --vcov cluster:school"));
    assertTrue(
        notes("fit --model ols", flags.replace("|school", "")).contains("Use --vcov cluster:room"));
    assertTrue(notes("fit --model ols", Cli.COLUMBUS).contains("does not use the weights"));
    assertTrue(
        notes("fit --model slx --vcov robust", flags)
            .contains("--model slx-shock, or allow for it with --vcov cluster:school"));
    assertFalse(notes("fit --model slx --vcov cluster:school", flags).contains("Warning"));
  }

  @Test
  void correlationOverTimeIsFoundOnProduc() {
    String flags = Cli.PRODUC + " --effects two-way";
    assertTrue(
        notes("fit --model error", flags)
            .contains("The intervals are likely too short. Use --method robust"));
    assertTrue(notes("fit --model ols --vcov robust", flags).contains("Use --vcov cluster:state"));
    assertTrue(
        notes("fit --model re-kkp", Cli.PRODUC)
            .contains("--model error --effects fixed --method robust"));
    assertTrue(next(flags).endsWith("--method robust"));
    assertTrue(next(Cli.PRODUC + " --effects random").endsWith("--effects fixed --method robust"));
  }

  @Test
  void theLikelihoodShowsTheRobustSetOfAWeakLag() {
    String flags = classes(-1, 0.5, 0) + " --formula y~x|school --model lag-shock";
    JsonNode likelihood = Cli.json("fit", flags);
    JsonNode robust = Cli.json("fit --method robust", flags);
    assertEquals(
        robust.at("/parameters/lag/conf_low").asDouble(),
        likelihood.at("/robust_lag_set/0/0").asDouble(),
        1e-7);
    assertTrue(
        likelihood
            .get("notes")
            .toString()
            .contains("Warning: this interval for the lag rests on normal errors"));
    assertTrue(Cli.run("fit", flags).out().contains("lag, by --method robust"));
  }

  @Test
  void aScoreWithoutARootGivesItsSetAlone() {
    // Deviations from the class's mean have the slope 1/(1 + λ/(m − 1)), here with a λ just beyond
    // the range.
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("room,x,y\n");
    for (int room = 0; room < 200; room++) {
      for (int pupil = 0, size = 2 + room % 6; pupil < size; pupil++) {
        double x = random.nextGaussian();
        rows.append(
            room + "," + x + "," + (x + random.nextGaussian()) / (1 + 1.4 / (size - 1)) + "\n");
      }
    }
    String flags =
        "fit --model lag --method robust --groups room --formula y~x|room --data "
            + Cli.write(folder, "beyond.csv", rows.toString());
    JsonNode fit = Cli.json(flags);
    assertTrue(
        fit.at("/parameters/lag/estimate").isNull() && fit.at("/coefficients/x/estimate").isNull(),
        fit.toString());
    assertEquals(1, fit.at("/parameters/lag/conf_high").asDouble(), 0.002);
    assertTrue(
        fit.at("/impacts/x/total/conf_low").isNumber()
            && fit.at("/impacts/x/total/conf_high").isNull());
    assertTrue(fit.get("notes").toString().contains("no root"));
    assertFalse(Cli.run(flags).out().contains("NaN"));
  }

  @Test
  void theLeastSquaresTableIsMarkedOnceDependenceIsFound() {
    assertFalse(Cli.json("diagnose", Cli.COLUMBUS).at("/regression/reliable").asBoolean());
    assertTrue(Cli.run("diagnose --details", Cli.COLUMBUS).out().contains("std. error !"));
    assertTrue(
        Cli.json("diagnose --level 0.0000001", Cli.COLUMBUS)
            .at("/regression/reliable")
            .asBoolean());
  }

  @Test
  void bartlettsKernelSaysThatItsIntervalsAreShort() {
    String flags =
        "fit --model ols --data data-samples/columbus.csv --formula CRIME~INC --coords X,Y --metric planar --vcov conley:3";
    assertTrue(notes(flags).contains("somewhat too short"));
    assertFalse(notes(flags, "--kernel uniform").contains("somewhat too short"));
  }
}
