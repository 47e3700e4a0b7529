package dev.spscore.statistic;

import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.api.Data;
import dev.spscore.api.DiagnoseOptions;
import dev.spscore.api.Diagnosis;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.result.Coefficient;
import dev.spscore.result.TestResult;
import dev.spscore.support.Indices;
import dev.spscore.testing.AbsorbedCase;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseAbsorbed;
import dev.spscore.testing.DenseLeastSquares;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresTest {
  private static final Regression COLUMBUS =
      Regression.of(Data.fromFile("data-samples/columbus.csv"), "CRIME ~ INC + HOVAL")
          .withId("NEIG")
          .withWeights(SpatialWeights.fromFile("data-samples/columbus.gal"));

  /** Anselin, Bera, Florax and Yoon (1996), table 2. */
  @ParameterizedTest
  @CsvSource({
    "lm-sarma, 9.44",
    "lm-error, 5.72",
    "robust-lm-error, 0.08",
    "lm-error-given-lag, 0.32",
    "lm-lag, 9.36",
    "robust-lm-lag, 3.72",
    "lm-lag-given-error, 1.76"
  })
  void columbusGivesThePublishedValues(String name, double published) {
    TestResult test =
        Spscore.create().diagnose(COLUMBUS, DiagnoseOptions.defaults().withTests(name)).test(name);
    assertEquals(published, test.chiSquared().orElse(test.statistic().orElseThrow()), 0.005);
  }

  /** From R 4.2: lm, and spdep 1.2's lm.morantest and lm.morantest.exact. */
  @Test
  void columbusAgreesWithR() {
    Diagnosis diagnosis =
        Spscore.create()
            .diagnose(
                COLUMBUS,
                DiagnoseOptions.defaults()
                    .withTests("moran", "moran-exact")
                    .withAlternative(Alternative.GREATER));
    assertEquals(0.235638354, diagnosis.test("moran").details().get("moran_i"), 1e-9);
    assertEquals(0.008289408, diagnosis.test("moran").details().get("moran_variance"), 1e-9);
    assertEquals(0.003826306547, diagnosis.test("moran-exact").pValue().orElseThrow(), 1e-11);
    Coefficient income = diagnosis.regression().coefficients().get(1);
    assertEquals(-1.597311, income.estimate(), 1e-6);
    assertEquals(0.334131, income.standardError().orElseThrow(), 1e-6);
    assertEquals(0.552404, diagnosis.regression().rSquared().orElseThrow(), 1e-6);
    double[] checks =
        diagnosis.regression().residualTests().stream()
            .mapToDouble(test -> test.statistic().orElseThrow())
            .toArray();
    assertArrayEquals(new double[] {1.835753, 10.012850, 7.216564}, checks, 1e-5);
  }

  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void everyStatisticEqualsItsDenseVersion(RandomCase.Kind kind) {
    // The largest size spans several tiles of the sweep.
    for (int units : new int[] {13, 30, 47, 270}) {
      RandomCase random = RandomCase.of(kind, units, 1, units);
      Map<String, Double> dense =
          DenseLeastSquares.all(random.x(), Dense.column(random.y()), random.w1(), random.w2());
      dense.putAll(unequalVariances(random));
      Map<String, Double> together = random.statistics(null);
      assertEquals(dense.keySet(), together.keySet());
      dense.forEach(
          (name, expected) ->
              assertClose(expected, together.get(name), 1e-10, name + " at " + units));
      dense
          .keySet()
          .forEach(
              name ->
                  assertEquals(
                      together.get(name),
                      random.statistics(null, name).get(name),
                      name + " alone"));
    }
  }

  @Property(tries = 25, seed = "11")
  void rescalingYAndRecombiningXChangeNothing(
      @ForAll RandomCase.Kind kind,
      @ForAll long seed,
      @ForAll @IntRange(min = -200, max = 200) int exponent) {
    RandomCase random = RandomCase.of(kind, 40, 1, seed);
    double[][] mixed = random.columns().clone();
    mixed[0] = Vectors.plus(Vectors.times(7, mixed[0]), -3, mixed[1]);
    mixed[1] = Vectors.times(Math.pow(10, -exponent), mixed[1]);
    RandomCase changed =
        random
            .withColumns(Vectors.append(mixed, random.columns()[0]))
            .withResponse(Vectors.times(Math.pow(10, exponent), random.y()));
    Map<String, Double> after = changed.statistics(null);
    random
        .statistics(null)
        .forEach((name, before) -> assertClose(before, after.get(name), 1e-9, name));
  }

  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void durbinTestsEqualTheJointScoreTests(RandomCase.Kind kind) {
    RandomCase random = RandomCase.of(kind, 35, 1, 3);
    SimpleMatrix x = random.x();
    SimpleMatrix y = Dense.column(random.y());
    SimpleMatrix m = Dense.residualMaker(x);
    SimpleMatrix u = m.mult(y);
    double variance = u.dot(u) / 35;
    SimpleMatrix z = random.w1().mult(x.cols(1, x.getNumCols()));
    double wx =
        Dense.form(
                z.transpose().mult(u),
                z.transpose().mult(m).mult(z).invert(),
                z.transpose().mult(u))
            / variance;
    SimpleMatrix both = random.w1().mult(y.minus(u)).concatColumns(z);
    SimpleMatrix information = both.transpose().mult(m).mult(both).divide(variance);
    information.set(0, 0, information.get(0, 0) + Dense.t(random.w1(), random.w1()));
    SimpleMatrix score = random.w1().mult(y).concatColumns(z).transpose().mult(u).divide(variance);
    double joint = Dense.form(score, information.invert(), score);
    Map<String, Double> ours =
        random.statistics(
            null,
            "lm-wx",
            "lm-lag-wx",
            "robust-lm-wx",
            "robust-lm-lag-wx",
            "lm-error-wx",
            "lm-lag",
            "lm-error");
    assertClose(wx, ours.get("lm-wx"), 1e-10, "lm-wx");
    assertClose(joint, ours.get("lm-lag-wx"), 1e-10, "lm-lag-wx");
    assertClose(
        joint - Math.pow(ours.get("lm-lag"), 2), ours.get("robust-lm-wx"), 1e-10, "robust-lm-wx");
    assertClose(joint - wx, ours.get("robust-lm-lag-wx"), 1e-10, "robust-lm-lag-wx");
    assertClose(
        wx + Math.pow(ours.get("lm-error"), 2), ours.get("lm-error-wx"), 1e-10, "lm-error-wx");
  }

  /** With equal groups and only an intercept, Moran's ratio is a function of the F statistic. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4, 30})
  void theExactMoranTestKeepsItsDigitsFarIntoTheTail(double effect) {
    int[] codes = IntStream.range(0, 40).map(i -> i % 5).toArray();
    double[] noise = new Random(2).doubles(40).toArray();
    double[] y = IntStream.range(0, 40).mapToDouble(i -> noise[i] + effect * codes[i]).toArray();
    GroupWeights groups = GroupWeights.of(codes).rowScaled();
    double within = Vectors.squaredNorm(groups.apply(w -> w > 0 ? 0 : 1, y));
    double f = (Vectors.squaredNorm(Vectors.centred(y)) - within) / 4 / (within / 35);
    double tail =
        org.apache.commons.statistics.distribution.FDistribution.of(4, 35).survivalProbability(f);
    RandomCase anova =
        new RandomCase(groups, groups, null, null, new double[][] {Vectors.filled(40, 1)}, y, 1);
    assertEquals(
        1,
        anova.diagnose(null, 0, null, "moran-exact").tests().get(0).pValue().orElseThrow()
            / (2 * Math.min(tail, 1 - tail)),
        1e-7);
  }

  @Test
  void testsWithoutVarianceAreUndefinedWithAReason() {
    Weights everyone = GroupWeights.of(new int[20]).rowScaled();
    RandomCase random = RandomCase.of(RandomCase.Kind.GROUPS, 20, 1, 1);
    RandomCase oneGroup =
        new RandomCase(
            everyone, everyone, null, null, new double[][] {random.columns()[0]}, random.y(), 1);
    assertEquals(
        Set.of(
            "moran",
            "moran-uncentred",
            "slm-error",
            "slm-opg-error",
            "slm-lag",
            "slm-sec",
            "robust-lm-error",
            "robust-lm-lag",
            "lm-sarma",
            "lm-error-given-lag",
            "lm-lag-given-error"),
        undefined(
                oneGroup.diagnose(
                    null,
                    0,
                    null,
                    "moran",
                    "moran-uncentred",
                    "lm-error",
                    "slm-error",
                    "slm-opg-error",
                    "lm-lag",
                    "slm-lag",
                    "slm-sec",
                    "robust-lm-error",
                    "robust-lm-lag",
                    "lm-sarma",
                    "lm-error-given-lag",
                    "lm-lag-given-error"))
            .keySet());
    DiagnosisResult perfect =
        random
            .withResponse(Vectors.plus(random.columns()[0], 0.3, random.columns()[1]))
            .diagnose(null, 99, null, "all");
    assertEquals(perfect.tests().size(), undefined(perfect).size());
    assertEquals(Set.of(LeastSquares.PERFECT_FIT), Set.copyOf(undefined(perfect).values()));
  }

  private static Map<String, String> undefined(DiagnosisResult result) {
    return result.tests().stream()
        .filter(test -> test.statistic().isEmpty())
        .collect(Collectors.toMap(TestResult::test, test -> test.reason().orElseThrow()));
  }

  @Test
  void tinyPValuesDoNotRoundToZero() {
    assertEquals(
        1, new NullLaw.Normal(false).pValue(20, Alternative.GREATER) / 2.7536241186e-89, 1e-9);
    assertEquals(
        1, new NullLaw.ChiSquared(2).pValue(1000, Alternative.LESS) / Math.exp(-500), 1e-9);
    assertEquals(1, new NullLaw.ChiSquaredMixture().pValue(0, Alternative.TWO_SIDED));
    // The 5% point of the mixture, from Baltagi, Song and Koh (2003), to its printed digits.
    assertEquals(0.05, new NullLaw.ChiSquaredMixture().pValue(4.231, Alternative.TWO_SIDED), 1e-4);
  }

  @Test
  void aLargeOffsetIsNotMistakenForAliasing() {
    RandomCase random = RandomCase.of(RandomCase.Kind.ROW_SCALED, 50, 1, 4);
    double[] ones = random.columns()[0];
    double[] shifted = Vectors.plus(random.columns()[1], 1e8, ones);
    double[] other = Vectors.plus(random.y(), 1e8, ones);
    assertArrayEquals(
        new int[] {0, 1, 2},
        Basis.of(
                50,
                new double[][] {
                  ones, shifted, other, Vectors.plus(random.y(), -1, random.columns()[1])
                })
            .kept());
  }

  private static Map<String, Double> unequalVariances(RandomCase random) {
    int n = random.y().length;
    Function<SimpleMatrix, Map<String, Double>> under =
        w ->
            DenseAbsorbed.all(
                new AbsorbedCase(null, w, new SimpleMatrix(n, 1), random.x(), Indices.upTo(n)),
                random.y());
    Map<String, Double> values = under.apply(random.w1());
    if (random.lag() != random.error()) {
      values.put("het-error", under.apply(random.w2()).get("het-error"));
      values.put("het-sarma", Double.NaN);
    }
    return values;
  }
}
