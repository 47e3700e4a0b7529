package dev.spscore.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.model.Sample;
import dev.spscore.option.Alternative;
import dev.spscore.option.Scheme;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Conclusion;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.support.Numbers;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConclusionsTest {
  private static final Sample SAMPLE = RandomCase.lattice(30, 0, true).sample(null);
  private static final RegressionSummary NO_CHECKS =
      new RegressionSummary(
          List.of(), OptionalDouble.empty(), OptionalDouble.empty(), 1, List.of(), 1);

  private static TestResult test(String name, double z, Optional<BootstrapResult> bootstrap) {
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
        bootstrap,
        Map.of(),
        Optional.empty());
  }

  private static Conclusion conclude(TestResult... tests) {
    return new Conclusions(List.of(tests), 0.05)
        .draw(new PreparedTests(SAMPLE.design()), NO_CHECKS);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 3, 3, NONE",
    "3, 1, 0, 3, ERROR",
    "1, -3, 3, 0, LAG",
    "3, 3, 3, 1, ERROR",
    "3, 3, 1, 3, LAG",
    "3, 3, 3, 4, BOTH",
    "3, 3, -1.5, 1, ERROR",
    "3, 3, NaN, NaN, UNDECIDED",
    "3, NaN, NaN, NaN, ERROR",
    "NaN, NaN, 3, 3, UNDECIDED"
  })
  void theRobustTestRuleIsFollowed(
      double error, double lag, double robustError, double robustLag, Conclusion.Verdict verdict) {
    Conclusion conclusion =
        conclude(
            test("lm-error", error, Optional.empty()), test("lm-lag", lag, Optional.empty()),
            test("robust-lm-error", robustError, Optional.empty()),
                test("robust-lm-lag", robustLag, Optional.empty()));
    assertEquals(verdict, conclusion.verdict());
    assertEquals(List.of(), conclusion.warnings());
  }

  @Test
  void bootstrapPValuesComeFirst() {
    BootstrapResult bootstrap =
        new BootstrapResult(99, 0, Scheme.UU, 1, OptionalDouble.of(0.02), Map.of());
    Conclusion conclusion =
        conclude(
            test("fe-lm-error", 1.5, Optional.of(bootstrap)),
            test("fe-lm-lag", 0, Optional.empty()));
    assertEquals(Conclusion.Verdict.ERROR, conclusion.verdict());
    assertTrue(conclusion.rule().contains("bootstrap p-values where there are any"));
  }

  @Test
  void regressorsThatAbsorbTheGroupsGiveNoConclusion() {
    int[] codes = IntStream.range(0, 24).map(i -> i % 4).toArray();
    Weights groups = GroupWeights.of(codes).rowScaled();
    double[][] dummies =
        IntStream.range(0, 4)
            .mapToObj(g -> Arrays.stream(codes).mapToDouble(code -> code == g ? 1 : 0).toArray())
            .toArray(double[][]::new);
    Conclusion conclusion =
        new RandomCase(groups, groups, null, null, dummies, new Random(1).doubles(24).toArray(), 1)
            .diagnose(null, 0, null)
            .conclusion();
    assertEquals(Conclusion.Verdict.UNDECIDED, conclusion.verdict());
    assertTrue(conclusion.text().contains("absorb"));
  }
}
