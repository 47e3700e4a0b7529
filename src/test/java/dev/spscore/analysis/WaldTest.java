package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.testing.Cli;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WaldTest {
  @Test
  void theLagModelsCovarianceAndCriteriaAreSpatialregs() {
    JsonNode fit = Cli.json("fit", Cli.COLUMBUS, "--model lag");
    assertEquals(-0.6975716824, fit.at("/covariance/lag/(Intercept)").asDouble(), 1e-6);
    assertEquals(0.01266245124, fit.at("/covariance/INC/lag").asDouble(), 1e-8);
    assertEquals(-0.0117959715424, fit.at("/covariance/INC/HOVAL").asDouble(), 1e-8);
    assertEquals(374.7809, fit.get("aic").asDouble(), 1e-4);
    assertEquals(384.2400, fit.get("bic").asDouble(), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ols --vcov robust", "sarar", "sarar --method robust", "lag --method iv"})
  void aWaldTestFollowsFromTheEstimatesAndTheirCovariance(String model) {
    JsonNode fit =
        Cli.json("fit", Cli.COLUMBUS, "--model", model, "--wald INC --wald 2*inc-HOVAL/2==-1");
    assertEquals(
        fit.at("/coefficients/INC/p_value").asDouble(),
        fit.at("/wald/0/p_value").asDouble(),
        1e-12);
    double value =
        2 * fit.at("/coefficients/INC/estimate").asDouble()
            - fit.at("/coefficients/HOVAL/estimate").asDouble() / 2
            + 1;
    double variance =
        4 * Math.pow(fit.at("/coefficients/INC/std_error").asDouble(), 2)
            + fit.at("/covariance/HOVAL/HOVAL").asDouble() / 4
            - 2 * fit.at("/covariance/INC/HOVAL").asDouble();
    assertEquals(value * value / variance, fit.at("/wald/1/statistic").asDouble(), 1e-9);
  }

  @Test
  void bothSpatialParametersCanBeTestedTogether() {
    JsonNode fit = Cli.json("fit", Cli.COLUMBUS, "--model sarar --wald lag=error=0");
    double[] z =
        Vectors.of(
            List.of("lag", "error"),
            name ->
                fit.at("/parameters/" + name + "/estimate").asDouble()
                    / fit.at("/parameters/" + name + "/std_error").asDouble());
    double r =
        fit.at("/covariance/lag/error").asDouble()
            / Math.sqrt(
                fit.at("/covariance/lag/lag").asDouble()
                    * fit.at("/covariance/error/error").asDouble());
    assertTrue(r < -0.5, "Each can stand in for the other.");
    assertEquals(
        (z[0] * z[0] - 2 * r * z[0] * z[1] + z[1] * z[1]) / (1 - r * r),
        fit.at("/wald/0/statistic").asDouble(),
        1e-9);
  }

  @Test
  void aDurbinFitTestsItsLagsAndTheCommonFactor() {
    JsonNode fit = Cli.json("fit", Cli.COLUMBUS, "--model durbin --wald lag(INC),lag(HOVAL)");
    assertEquals(fit.at("/wald/0/statistic"), fit.at("/tests/0/statistic"));
    // The restrictions θ + λβ = 0, made linear at the estimates.
    double lambda = fit.at("/parameters/lag/estimate").asDouble();
    String linear =
        Lists.join(
            ",",
            List.of("INC", "HOVAL"),
            name -> {
              double beta = fit.at("/coefficients/" + name + "/estimate").asDouble();
              return "lag(%s)+%s*%1$s-%s*lag=%s".formatted(name, lambda, -beta, lambda * beta);
            });
    assertEquals("common-factor", fit.at("/tests/1/test").asText());
    assertEquals(
        Cli.json("fit", Cli.COLUMBUS, "--model durbin --wald", linear)
            .at("/wald/0/statistic")
            .asDouble(),
        fit.at("/tests/1/statistic").asDouble(),
        1e-9);
  }

  @Test
  void underAWeakLagATestAllowsForEveryLag() {
    String flags =
        "fit --data data-samples/star-kindergarten.csv --groups teacher --formula math~small+girl|school --model durbin-shock --wald";
    JsonNode fit = Cli.json(flags, "lag(girl)");
    assertEquals(
        1,
        fit.at("/wald/0/p_value").asDouble() / fit.at("/coefficients/lag(girl)/p_value").asDouble(),
        0.01);
    Cli.run(flags, "lag=0").assertRefused("Read the lag's interval");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "INK=0; Did you mean 'INC'",
        "INC/HOVAL=1; must be linear",
        "INC=0,2*INC=0; follows from the others",
        "INC=; expected the name",
        "1=2; restricts nothing"
      })
  void aFaultyHypothesisIsRefused(String hypothesis, String phrase) {
    Cli.run("fit", Cli.COLUMBUS, "--model ols --wald", hypothesis).assertRefused(phrase);
  }
}
