package dev.spscore.absorb;

import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.InputException;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.BootstrapJob;
import dev.spscore.result.RegressionSummary;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.testing.AbsorbedCase;
import dev.spscore.testing.Dense;
import dev.spscore.testing.DenseAbsorbed;
import dev.spscore.testing.DenseLikelihood;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The operator against dense dummies. */
class AbsorbedTest {
  private static final List<RandomCase.Kind> LINKS =
      List.of(RandomCase.Kind.ASYMMETRIC, RandomCase.Kind.ROW_SCALED, RandomCase.Kind.GROUPS);

  @Property(tries = 150, seed = "21")
  void everyTestEqualsItsDenseVersion(
      @ForAll AbsorbedCase.Kind kind,
      @ForAll @IntRange(max = 2) int links,
      @ForAll @IntRange(max = 99_999) int seed) {
    AbsorbedCase data = AbsorbedCase.of(kind, LINKS.get(links), seed);
    Map<String, Double> ours = new HashMap<>(AbsorbedCase.statistics(data.sample()));
    if (kind != AbsorbedCase.Kind.NO_EFFECTS) {
      ours.put(
          "fe-lm-wx",
          AbsorbedCase.diagnose(data.sample(), 0, List.of(), "fe-lm-wx")
              .tests()
              .get(0)
              .statistic()
              .orElse(Double.NaN));
    }
    DenseAbsorbed.all(data, data.sample().response())
        .forEach((test, value) -> assertClose(value, ours.get(test), 1e-7, test));
  }

  @Property(tries = 30, seed = "22")
  void theTableCountsTheEffectsInItsDegreesOfFreedom(
      @ForAll AbsorbedCase.Kind kind, @ForAll @IntRange(max = 99_999) int seed) {
    AbsorbedCase data = AbsorbedCase.of(kind, RandomCase.Kind.GROUPS, seed);
    RegressionSummary table =
        AbsorbedCase.diagnose(data.sample(), 0, List.of(), "het-lag").regression();
    SimpleMatrix f = DenseAbsorbed.complement(data.dummies());
    SimpleMatrix x =
        f.transpose()
            .mult(data.x().cols(kind == AbsorbedCase.Kind.NO_EFFECTS ? 0 : 1, SimpleMatrix.END));
    SimpleMatrix y = f.transpose().mult(Dense.column(data.sample().response()));
    int freedom = x.getNumRows() - x.getNumCols();
    assertEquals(freedom, table.degreesOfFreedom());
    assertClose(x.solve(y).get(0), table.coefficients().get(0).estimate(), 1e-8, "estimate");
    assertClose(
        y.minus(x.mult(x.solve(y))).normF()
            * Math.sqrt(x.transpose().mult(x).invert().get(0) / freedom),
        table.coefficients().get(0).standardError().orElseThrow(),
        1e-8,
        "error");
  }

  @Property(tries = 40, seed = "23")
  void iterationRemovesWhatColumnsDo(
      @ForAll AbsorbedCase.Kind kind, @ForAll @IntRange(max = 99_999) int seed) {
    AbsorbedCase data =
        AbsorbedCase.of(
            kind == AbsorbedCase.Kind.NO_EFFECTS ? AbsorbedCase.Kind.CROSSED : kind,
            RandomCase.Kind.GROUPS,
            seed);
    Design design = data.sample().design();
    BitSet islands = new BitSet();
    IntStream.range(0, design.rows())
        .filter(row -> design.lagWeights().neighbourCount(row) == 0)
        .forEach(islands::set);
    FixedEffects iterated =
        FixedEffects.of(
            design.specification().effectSets(), islands, levels -> false, new double[0]);
    FixedEffects exact = design.residualMaker().effects();
    assertEquals(exact.rank(), iterated.rank());
    double[] y = Vectors.plus(data.sample().response(), 1e6, Vectors.filled(design.rows(), 1));
    assertArrayEquals(exact.residual(y), iterated.residual(y), 1e-8);
  }

  @Property(tries = 40, seed = "24")
  void aReplicationIsTheStatisticOfTheSampleThatItsSchemeDescribes(
      @ForAll AbsorbedCase.Kind kind,
      @ForAll @IntRange(max = 2) int links,
      @ForAll boolean wild,
      @ForAll @IntRange(max = 99_999) int seed) {
    AbsorbedCase data =
        AbsorbedCase.of(
            kind == AbsorbedCase.Kind.NO_EFFECTS ? AbsorbedCase.Kind.MOVERS : kind,
            LINKS.get(links),
            seed);
    Design design = data.sample().design();
    double[] u = DenseAbsorbed.residuals(data, false);
    double[] pool =
        wild
            ? DenseAbsorbed.residuals(data, true)
            : Vectors.standardized(
                u, Vectors.squaredNorm(u) / design.residualMaker().effects().rowsLeft());
    long key = RandomStream.key(5, 9);
    long[] picks = new long[u.length + 1];
    Kernels.PLAIN.pick(new long[] {key}, u.length, 0, u.length, picks);
    double[] y = Vectors.plus(data.sample().response(), -1, u);
    int[] unit = data.unitOfRow();
    Arrays.setAll(
        y,
        i ->
            y[i]
                + (wild
                    ? pool[i] * (1 - 2 * (RandomStream.word(key, unit[i] / 64) >>> unit[i] & 1))
                    : pool[(int) picks[i]]));
    Map<String, Double> expected = DenseAbsorbed.all(data, y);

    PreparedTests prepared = new PreparedTests(design);
    List<SpatialTest> tests =
        expected.keySet().stream()
            .filter(test -> wild ? !expected.get(test).isNaN() : test.startsWith("fe-"))
            .map(Catalogue::named)
            .filter(SpatialTest::hasBootstrap)
            .toList();
    for (Bootstrap bootstrap :
        Bootstrap.prepare(prepared, tests, wild ? List.of() : List.of(Scheme.RR))) {
      BootstrapJob job =
          bootstrap.on(prepared.models().fitsTo(data.sample().response()), 5, 12).job();
      double[] rows = job.newWorker(Kernels.fastest()).run(0, 12);
      assertArrayEquals(
          job.newWorker(Kernels.PLAIN).run(0, 12), rows, "the kernels give the same bits");
      for (int t = 0; t < job.width(); t++) {
        String test = job.battery().tests().get(t).id();
        assertClose(expected.get(test), rows[9 * job.width() + t], 1e-7, test);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NESTED, GROUPS",
    "OWN_GROUPS, GROUPS",
    "BALANCED_TWO_WAY, GROUPS",
    "BALANCED_TWO_WAY, ROW_SCALED"
  })
  void aFitIsThatOfTheTransformedModel(AbsorbedCase.Kind kind, RandomCase.Kind links) {
    AbsorbedCase data = AbsorbedCase.of(kind, links, 3);
    SimpleMatrix f = DenseAbsorbed.complement(data.dummies());
    SimpleMatrix w = f.transpose().mult(data.w()).mult(f);
    double[][] columns =
        f.transpose().mult(data.x().cols(1, SimpleMatrix.END)).transpose().toArray2();
    RandomCase transformed =
        new RandomCase(
            null,
            null,
            w,
            w,
            columns,
            Dense.array(f.transpose().mult(Dense.column(data.sample().response()))),
            1);
    for (Model model : List.of(Model.LAG, Model.ERROR, Model.SARAR)) {
      FitResult fit = FitResult.of(data.sample(), model);
      DenseLikelihood.assertFits(transformed, fit, !fit.notes().toString().contains("boundary"));
    }
  }

  @ParameterizedTest
  @CsvSource({"CROSSED, GROUPS", "UNBALANCED_TWO_WAY, ROW_SCALED", "BALANCED_TWO_WAY, ASYMMETRIC"})
  void aFitIsRefusedWhereWeightsDoNotKeepTheEffects(AbsorbedCase.Kind kind, RandomCase.Kind links) {
    Sample sample = AbsorbedCase.of(kind, links, 3).sample();
    assertTrue(
        assertThrows(InputException.class, () -> FitResult.of(sample, Model.LAG))
            .getMessage()
            .contains("biased by the number of effects"));
  }

  @Test
  void aBalancedPanelIsASpecialCase() {
    RandomCase panel = RandomCase.of(RandomCase.Kind.ASYMMETRIC, 30, 4, 1);
    Weights lattice = RandomCase.lattice(6, 0, false).lag();
    RandomCase data =
        new RandomCase(
            lattice,
            lattice,
            null,
            null,
            Vectors.map(panel.columns(), column -> Arrays.copyOf(column, 108)),
            Arrays.copyOf(panel.y(), 108),
            3);
    Periods periods = new Periods(36, 3);
    Sample absorbed =
        AbsorbedCase.sample(
            data.columns(), data.y(), lattice, periods, List.of(periods.unitOfRow()));
    Map<String, Double> general = AbsorbedCase.statistics(absorbed);
    Map<String, Double> special = data.statistics(Effects.FIXED);
    assertEquals(general.keySet(), special.keySet());
    // The two standardized tests estimate the kurtosis differently.
    general.forEach(
        (test, value) ->
            assertClose(value, special.get(test), test.contains("slm") ? 0.01 : 1e-9, test));
    FitResult fit = FitResult.of(absorbed, Model.SARAR);
    FitResult expected = FitResult.of(data.sample(Effects.FIXED), Model.SARAR);
    assertEquals(expected.logLikelihood(), fit.logLikelihood(), 1e-8);
    assertEquals(
        expected.parameters().get("lag").standardError().orElseThrow(),
        fit.parameters().get("lag").standardError().orElseThrow(),
        1e-7);
  }
}
