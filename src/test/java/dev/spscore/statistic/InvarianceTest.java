package dev.spscore.statistic;

import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.analysis.fit.FitResult;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.result.Estimate;
import dev.spscore.result.TestResult;
import dev.spscore.testing.Cli;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** With an intercept and equal row sums, the location and scale of y and X must not matter. */
class InvarianceTest {
  private static final double SHIFT = 1e8;
  // A shift of 1e8 leaves eight digits, and the data are rounded so that it is exact.
  private static final double TOLERANCE = 2e-5;

  private static double[] rounded(double[] values) {
    return Arrays.stream(values).map(value -> Math.rint(value * 1024) / 1024).toArray();
  }

  private static RandomCase draw(long seed, int periods) {
    int units = 36;
    RandomCase base = RandomCase.of(RandomCase.Kind.ROW_SCALED, units, periods, seed);
    Weights weights =
        seed % 2 == 0
            ? RandomCase.lattice(6, 0, seed % 4 == 0).lag()
            : GroupWeights.of(IntStream.range(0, units).map(i -> (int) Math.sqrt(i + 4)).toArray())
                .rowScaled();
    return new RandomCase(
        weights,
        weights,
        null,
        null,
        Vectors.map(base.columns(), InvarianceTest::rounded),
        rounded(base.y()),
        periods);
  }

  /** Shifted, and then scaled by those powers of ten. */
  private static RandomCase moved(RandomCase data, int powerOfY, int powerOfX) {
    double[][] columns = data.columns().clone();
    for (int j = 1; j < columns.length; j++) {
      columns[j] = move(columns[j], j == 1 ? -SHIFT : j, powerOfX);
    }
    return data.withColumns(columns).withResponse(move(data.y(), SHIFT, powerOfY));
  }

  private static double[] move(double[] values, double shift, int power) {
    return Arrays.stream(values).map(value -> (value + shift) * Math.pow(10, power)).toArray();
  }

  @Property(tries = 12, seed = "11")
  void everyTestIsUnmoved(
      @ForAll @IntRange(max = 9999) int seed,
      @ForAll @IntRange(min = -100, max = 100) int powerOfY,
      @ForAll @IntRange(min = -170, max = 170) int powerOfX) {
    for (Effects effects : Arrays.asList(null, Effects.FIXED, Effects.POOLED, Effects.RANDOM)) {
      RandomCase data = draw(seed, effects == null ? 1 : 3);
      Map<String, Double> after = moved(data, powerOfY, powerOfX).statistics(effects, "all");
      data.statistics(effects, "all")
          .forEach((test, value) -> assertClose(value, after.get(test), TOLERANCE, test));
    }
  }

  @Property(tries = 12, seed = "12")
  void everyFitIsUnmoved(
      @ForAll @IntRange(max = 9999) int seed,
      @ForAll @IntRange(min = -100, max = 100) int powerOfY,
      @ForAll @IntRange(min = -170, max = 170) int powerOfX) {
    double unit = Math.pow(10, powerOfY - powerOfX);
    for (Model model : EnumSet.range(Model.LAG, Model.RE_GENERAL)) {
      RandomCase data = draw(seed, model.isPanel() ? 3 : 1);
      Effects effects = model.isPanel() ? Effects.RANDOM : null;
      FitResult before = FitResult.of(data.sample(effects), model);
      FitResult after = FitResult.of(moved(data, powerOfY, powerOfX).sample(effects), model);
      before
          .parameters()
          .forEach(
              (name, estimate) ->
                  assertAgree(estimate, after.parameters().get(name), 1, model + " " + name));
      before.coefficients().keySet().stream()
          .skip(1)
          .forEach(
              name ->
                  assertAgree(
                      before.coefficients().get(name),
                      after.coefficients().get(name),
                      unit,
                      model + " " + name));
      assertAgree(
          before.variance(), after.variance(), Math.pow(10, 2 * powerOfY), model + " variance");
      assertTrue(after.coefficients().get("x0").standardError().isPresent(), model + " intercept");
    }
  }

  private static void assertAgree(Estimate before, Estimate after, double unit, String what) {
    assertClose(before.value(), after.value() / unit, TOLERANCE, what);
    assertClose(
        before.standardError().orElse(0),
        after.standardError().orElse(0) / unit,
        TOLERANCE,
        what + " error");
  }

  @Test
  void everyBootstrapIsUnmoved() {
    RandomCase data = draw(4, 1);
    for (Scheme scheme : EnumSet.complementOf(EnumSet.of(Scheme.PARAMETRIC))) {
      String[] tests =
          scheme == Scheme.UF
              ? new String[] {"slm-error", "slm-lag"}
              : new String[] {"slm-lag", "lm-error-given-lag", "lm-lag-given-error"};
      List<TestResult> before = data.diagnose(null, 19, scheme, tests).tests();
      List<TestResult> after = moved(data, 0, 0).diagnose(null, 19, scheme, tests).tests();
      for (int t = 0; t < tests.length; t++) {
        assertClose(
            before.get(t).bootstrap().orElseThrow().criticalValues().get(0.9).orElseThrow(),
            after.get(t).bootstrap().orElseThrow().criticalValues().get(0.9).orElseThrow(),
            TOLERANCE,
            scheme + " " + tests[t]);
      }
    }
  }

  @Test
  void whereTheOriginMattersTheUserIsTold() {
    String warning = "depend on the origin of the outcome";
    assertTrue(
        Cli.run("diagnose", Cli.COLUMBUS, "--scale none --format json").out().contains(warning));
    assertTrue(
        Cli.run("fit", Cli.COLUMBUS, "--scale none --model lag --format json")
            .out()
            .contains(warning));
    assertFalse(
        Cli.run("diagnose", Cli.COLUMBUS, "--scale none --tests moran --format json")
            .out()
            .contains(warning));
    assertFalse(Cli.run("diagnose", Cli.COLUMBUS, "--format json").out().contains(warning));
    assertTrue(
        RandomCase.of(RandomCase.Kind.GROUPS, 40, 1, 1)
            .diagnose(null, 0, null)
            .conclusion()
            .warnings()
            .toString()
            .contains(warning));
  }
}
