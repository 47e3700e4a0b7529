package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.absorb.EffectSet;
import dev.spscore.analysis.conclusion.Conclusions;
import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.model.Design;
import dev.spscore.model.Sample;
import dev.spscore.option.Alternative;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.resample.LocalRunner;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.AssumptionChecks;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Numbers;
import dev.spscore.testing.Cli;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConclusionsTest {
  private static final Sample SAMPLE = RandomCase.lattice(30, 0, true).sample(null);

  private static TestResult test(String name, double z, BootstrapResult bootstrap) {
    OptionalDouble p =
        Numbers.ifFinite(
            Double.isNaN(z) ? z : new NullLaw.Normal(false).pValue(z, Alternative.TWO_SIDED));
    return new TestResult(
        name,
        Numbers.ifFinite(z),
        "normal",
        OptionalInt.empty(),
        Alternative.TWO_SIDED,
        p,
        Optional.ofNullable(bootstrap),
        Map.of(),
        Optional.empty(),
        List.of());
  }

  private static BootstrapResult drawn(int replications, double p) {
    return new BootstrapResult(replications, 0, Scheme.UU, 1, OptionalDouble.of(p), Map.of());
  }

  private static Conclusion conclude(boolean named, TestResult... tests) {
    FitUnderTest tested = new MemoryFitUnderTest(SAMPLE, new LocalRunner(0), line -> {});
    return new Conclusions(
            tested,
            new AssumptionChecks(tested.traces(), tested.rows()),
            List.of(tests),
            0.05,
            named)
        .draw(List.of());
  }

  private static JsonNode conclusion(Object... arguments) {
    return Cli.json(Stream.concat(Stream.of("diagnose"), Arrays.stream(arguments)).toArray())
        .get("conclusion");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 3, 3, NONE",
    "3, 1, 0, 3, ERROR",
    "1, -3, 3, 0, LAG",
    "3, 3, 3, 1, ERROR",
    "3, 3, 1, 3, LAG",
    "3, 3, 3, 4, UNDECIDED",
    "3, 3, -1.5, 1, ERROR",
    "3, 3, NaN, NaN, UNDECIDED",
    "3, NaN, NaN, NaN, ERROR",
    "NaN, NaN, 3, 3, UNDECIDED"
  })
  void namedTestsDecideAlone(
      double error, double lag, double robustError, double robustLag, Conclusion.Verdict verdict) {
    Conclusion conclusion =
        conclude(
            true,
            test("lm-error", error, null),
            test("lm-lag", lag, null),
            test("robust-lm-error", robustError, null),
            test("robust-lm-lag", robustLag, null));
    assertEquals(verdict, conclusion.verdict());
    assertEquals(List.of(), conclusion.warnings());
    assertEquals(Map.of(), conclusion.estimates());
  }

  @Test
  void aBootstrapDecidesOnlyIfItIsLargeEnough() {
    assertEquals(
        Conclusion.Verdict.ERROR, conclude(true, test("lm-error", 1.5, drawn(99, 0.02))).verdict());
    assertEquals(
        Conclusion.Verdict.NONE, conclude(true, test("lm-error", 3, drawn(39, 0.1))).verdict());
    Conclusion small = conclude(true, test("lm-error", 14, drawn(19, 0.1)));
    assertEquals(Conclusion.Verdict.ERROR, small.verdict());
    assertTrue(
        small
            .warnings()
            .get(0)
            .contains("too small to reject at 5%, so it decides nothing. Use at least 39."));
    for (String tests : List.of("", "--tests fe-lm-error,fe-lm-lag")) {
      assertNotEquals(
          "none",
          conclusion(Cli.PRODUC, "--effects fixed --bootstrap 99 --level 0.01", tests)
              .get("verdict")
              .asText());
    }
  }

  @Test
  void aBootstrapThatDisagreesIsMentioned() {
    Conclusion conclusion =
        conclude(
            false,
            test("slm-error", 2.5, drawn(999, 0.01)),
            test("het-error", 2.1, null),
            test("het-lag", 1, null));
    assertEquals(Conclusion.Verdict.NONE, conclusion.verdict());
    assertTrue(
        conclusion
            .warnings()
            .get(0)
            .contains(
                "The bootstrap disagrees with the conclusion: at 5% it rejects for slm-error"));
  }

  @Test
  void itSaysWhatWasFoundByWhichTestsAndWhatToRunNext() {
    JsonNode found = conclusion(Cli.COLUMBUS);
    // The lag model leads the error model by 1.98, which is short of 2.
    assertEquals("undecided", found.get("verdict").asText());
    assertEquals("lag", found.get("model").asText());
    assertEquals("unclear", found.at("/channels/lag").asText());
    assertEquals(
        List.of("het-error", "het-lag", "lr-error-given-lag", "lr-lag-given-error", "het-wx"),
        found.findValuesAsText("test"));
    assertTrue(
        found
            .get("text")
            .asText()
            .matches(
                "Neighbours matter.*positive, about 0.43.*error, is as good.*spscore fit --model lag --method robust"));
    JsonNode fit = Cli.json("fit --model lag", Cli.COLUMBUS);
    assertEquals(
        fit.at("/parameters/lag/estimate").asDouble(), found.at("/estimates/lag").asDouble(), 1e-9);
    assertTrue(
        Cli.run("diagnose --details", Cli.COLUMBUS)
            .out()
            .matches(
                "(?s).*Conclusion\n.*The tests behind it\n.*het-lag.*The other tests\n.*moran.*"));
  }

  @Test
  void itDescribesOnlyWhatWasRun() {
    JsonNode oneSided = conclusion(Cli.COLUMBUS, "--alternative less");
    assertTrue(oneSided.get("text").asText().startsWith("No negative spatial dependence found"));
    assertTrue(oneSided.get("rule").asText().contains("one-sided (less)"));
    JsonNode unusual = conclusion(Cli.COLUMBUS, "--tests reg-lag");
    assertEquals("lag", unusual.get("verdict").asText());
    assertFalse(unusual.toString().matches(".*(het-error|lm-|likelihood).*"), unusual.toString());
    assertTrue(
        conclusion(Cli.COLUMBUS, "--tests lm-sarma")
            .get("text")
            .asText()
            .contains("A joint test cannot tell"));
    assertTrue(
        conclusion(Cli.COLUMBUS, "--tests lm-wx").get("text").asText().startsWith("No conclusion"));
  }

  @Test
  void whereTheDataCannotTellItIsUndecided() {
    assertEquals(
        "undecided", conclusion(Cli.COLUMBUS.replace("INC+HOVAL", "1")).get("verdict").asText());
    JsonNode star =
        conclusion(
            "--data data-samples/star-kindergarten.csv --groups teacher --formula math~small+girl+free_lunch+experience|school");
    assertEquals("shock", star.get("model").asText());
    assertEquals("unclear", star.at("/channels/lag").asText());
    assertTrue(star.get("text").asText().contains("neither show a lag nor rule one out"));
  }

  @Test
  void regressorsThatAbsorbEqualGroupsGiveNoConclusion() {
    int[] codes = IntStream.range(0, 24).map(i -> i % 4).toArray();
    Weights groups = GroupWeights.of(codes).rowScaled();
    double[][] dummies =
        IntStream.range(0, 4).mapToObj(EffectSet.of("g", codes)::dummy).toArray(double[][]::new);
    Conclusion conclusion =
        new RandomCase(groups, groups, null, null, dummies, new Random(1).doubles(24).toArray(), 1)
            .diagnose(null, 0, null)
            .conclusion();
    assertEquals(Conclusion.Verdict.UNDECIDED, conclusion.verdict());
    assertTrue(conclusion.text().contains("absorb"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void roughDeterminantsStayWithinTheirBoundAndGiveTheAccurateRatios(boolean symmetric) {
    RandomCase data = RandomCase.lattice(60, 0.6, symmetric);
    Design design = data.sample(null).design();
    Fits accurate = new Models(design).fitsTo(data.y());
    for (double a : new double[] {-0.8, 0.2, 0.6, 0.95}) {
      LogDeterminant rough = Models.rough(design).errorFilter().logDeterminant();
      assertEquals(
          accurate.models().errorFilter().logDeterminant().near(a).applyAsDouble(a),
          rough.rough(a),
          rough.accuracy(a).value());
    }
    TestResult ratio = data.diagnose(null, 0, null).conclusion().tests().get(3);
    assertEquals(
        2 * (accurate.of(Model.SARAR).logLikelihood() - accurate.of(Model.ERROR).logLikelihood()),
        ratio.statistic().orElseThrow() * ratio.details().get("divided_by"),
        0.1);
  }
}
