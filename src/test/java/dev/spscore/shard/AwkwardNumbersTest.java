package dev.spscore.shard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.testing.Cli;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Columns whose size, precision or role once gave a wrong number, in memory and on shards. */
class AwkwardNumbersTest extends OnShards {
  private static final String OLS = "fit --model ols --data ";

  @Test
  void aRegressorFarFromZeroHasTheSlopeOfItsDeviations() {
    Random random = new Random(1);
    String file =
        table(
            "origin",
            "worker,firm,near,far,y",
            4000,
            row -> {
              int near = random.nextInt(9);
              return row / 4
                  + ","
                  + random.nextInt(600)
                  + ","
                  + near
                  + ","
                  + (1_700_000_000 + near)
                  + ","
                  + (near + random.nextGaussian());
            });
    for (String effects : List.of("|worker+firm", "|worker", "")) {
      JsonNode expected =
          inMemory(OLS + file + " --formula y~near" + effects).at("/coefficients/near");
      String flags = OLS + file + " --formula y~far" + effects;
      assertAgree(expected, inMemory(flags).at("/coefficients/far"), 1e-6, effects);
    }
  }

  @Test
  void whatIsOnlyTheRoundingOfAFloatIsNoRegressor() {
    Random random = new Random(2);
    double[] effects = random.doubles(100, 1, 2).toArray();
    String file =
        table(
            "floats",
            "unit,year,x,widened,printed,ratio,latitude,y",
            400,
            row -> {
              float sum = (float) (effects[row / 5] + effects[90 + row % 5]);
              float ratio = (float) Math.pow(effects[row / 5] / effects[90 + row % 5], 0.05);
              double x = random.nextGaussian();
              return Stream.of(
                      row / 5,
                      row % 5,
                      x,
                      (double) sum,
                      sum,
                      (double) ratio,
                      (double) (float) (40 + random.nextDouble() / 5),
                      x + random.nextGaussian())
                  .map(String::valueOf)
                  .collect(Collectors.joining(","));
            });
    JsonNode expected = inMemory(OLS + file + " --formula y~x|unit+year").get("coefficients");
    for (JsonNode fit :
        onBothRoutes(OLS + file + " --formula y~x+widened+printed+log(ratio)|unit+year")) {
      assertAgree(expected, fit.get("coefficients"), 1e-9, "floats");
      assertNoted(fit, "no variation: widened, printed, log(ratio).", "32-bit floats");
    }
    assertNoted(
        inMemory(OLS + file + " --formula y~widened+factor(year)+factor(unit)"),
        "earlier regressors): factor(unit)79.");
    Cli.run(data.flags(OLS + file + " --formula y~1|unit+year|x~widened"))
        .assertRefused("too few instruments for x");
    // Powers of one stored column differ by little, but not by its rounding.
    assertEquals(
        4,
        inMemory(OLS + file + " --formula y~latitude+I(latitude^2)+I(latitude^3)")
            .get("rank")
            .asInt());
  }

  @Test
  void aConstantOutcomeHasNoRSquared() {
    String file =
        table("constant", "room,x,y", 117, row -> row / 6 + "," + row * row % 17 + ",0.1");
    for (JsonNode result :
        onBothRoutes("diagnose --data " + file + " --groups room --formula y~x")) {
      assertTrue(result.at("/regression/r_squared").isNull());
      assertTrue(result.at("/regression/adjusted_r_squared").isNull());
      assertNoted(result, "the outcome is constant");
    }
  }

  @Test
  void termsMadeOfAnEndogenousRegressorAreNotSilentlyExogenous() {
    for (JsonNode fit : onBothRoutes(OLS + "@section --formula y~px+px:x+I(x^2)|x~steady+py")) {
      assertNoted(fit, "takes I(x^2), px:x as exogenous");
    }
    assertFalse(
        inMemory(OLS + "@section --formula y~px+x|px:x~px:steady")
            .get("notes")
            .toString()
            .contains("as exogenous"));
  }
}
