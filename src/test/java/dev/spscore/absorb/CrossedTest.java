package dev.spscore.absorb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.model.Sample;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.resample.Bootstrap;
import dev.spscore.resample.BootstrapJob;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Battery;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Outcomes;
import dev.spscore.statistic.PreparedTests;
import dev.spscore.statistic.Responses;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Indices;
import dev.spscore.testing.AbsorbedCase;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workers crossed with firms, where traces come from probes. */
class CrossedTest {
  private static final int WORKERS = 700;
  private static final int YEARS = 6;
  private static final int FIRMS = 400;

  private static int[] firms(double mobility, long seed) {
    Random random = new Random(seed);
    int[] firm = new int[WORKERS * YEARS];
    Arrays.setAll(
        firm,
        row ->
            row < WORKERS || random.nextDouble() < mobility
                ? random.nextInt(FIRMS)
                : firm[row - WORKERS]);
    return firm;
  }

  private static Sample sample(int[] firm, double lag, List<int[]> more) {
    Periods periods = new Periods(WORKERS, YEARS);
    int n = periods.rows();
    Weights weights =
        GroupWeights.of(
                Indices.pairs(
                    periods.periodOfRow(), Arrays.stream(firm).map(code -> code / 3).toArray()))
            .rowScaled();
    double[] x = RandomStream.uniform(1, n);
    double[] y =
        Vectors.plus(
            Arrays.stream(RandomStream.uniform(2, n)).map(value -> Math.exp(2 * value)).toArray(),
            1,
            x);
    Vectors.addScaled(y, 2, Vectors.pick(RandomStream.uniform(3, n), firm));
    List<int[]> sets = Stream.concat(Stream.of(periods.unitOfRow(), firm), more.stream()).toList();
    return AbsorbedCase.sample(
        new double[][] {x},
        new ShiftedSolver(weights::multiply, lag).solve(y),
        weights,
        periods,
        sets);
  }

  /** The same regression with every set but the first as columns of dummies. */
  private static Map<String, Double> exactly(Sample sample, List<SpatialTest> tests) {
    Battery battery =
        new PreparedTests(new Design(sample.design().specification(), levels -> true))
            .forData(tests)
            .get(0);
    Outcomes outcomes =
        battery.newEvaluator(Kernels.PLAIN).evaluate(Responses.of(sample.response()));
    return IntStream.range(0, tests.size())
        .boxed()
        .collect(Collectors.toMap(t -> tests.get(t).id(), t -> outcomes.value(t, 0)));
  }

  @ParameterizedTest
  @CsvSource({"0.15, 0, 0", "1, 0.3, 0", "0.5, 0.2, 350"})
  void probesAreAsCloseAsTheNoteSays(double mobility, double lag, int thirdSet) {
    Sample sample =
        sample(
            firms(mobility, 1),
            lag,
            thirdSet == 0
                ? List.of()
                : List.of(new Random(2).ints(WORKERS * YEARS, 0, thirdSet).toArray()));
    DiagnosisResult result = AbsorbedCase.diagnose(sample, 0, List.of());
    assertTrue(result.notes().toString().contains("Left out het-error, het-lag"));
    Matcher note = Pattern.compile("within (\\S+) plus (\\S+)%").matcher(result.notes().toString());
    assertTrue(note.find());
    double shift = Double.parseDouble(note.group(1));
    double scale = Double.parseDouble(note.group(2)) / 100;
    assertTrue(shift <= 0.01 && scale <= 0.002, note.group());
    Map<String, Double> exact =
        exactly(
            sample,
            result.tests().stream()
                .map(test -> Catalogue.named(test.test()))
                .filter(SpatialTest::isFromSums)
                .toList());
    double largest = Math.sqrt(exact.get("fe-lm-sarma"));
    for (TestResult test : result.tests()) {
      if (test.chiSquared().isPresent()) {
        double z = exact.get(test.test());
        assertEquals(z, test.statistic().orElseThrow(), shift + scale * largest, test.test());
      }
    }
  }

  @Test
  void theKernelsGiveTheSameBits() {
    Sample sample = sample(firms(0.2, 3), 0, List.of());
    PreparedTests prepared = new PreparedTests(sample.design());
    BootstrapJob job =
        Bootstrap.prepare(prepared, List.of(Catalogue.named("fe-slm-lag")), List.of())
            .get(0)
            .on(prepared.models().fitsTo(sample.response()), 1, 11)
            .job();
    double[] plain = job.newWorker(Kernels.PLAIN).run(0, 11);
    assertTrue(Double.isFinite(Vectors.sum(plain)));
    assertArrayEquals(
        plain,
        org.apache.commons.lang3.SerializationUtils.clone(job)
            .newWorker(Kernels.fastest())
            .run(0, 11));
  }

  @Test
  void unitEffectsCrossedWithThoseOfGroupsInEachPeriodHaveALikelihood() {
    Periods periods = new Periods(900, 4);
    int[] room =
        IntStream.range(0, 900).map(unit -> unit / 9 * 2 + (unit % 9 < 4 ? 0 : 1)).toArray();
    Weights weights = GroupWeights.of(room).rowScaled();
    int[] schoolYear =
        Indices.pairs(
            periods.periodOfRow(),
            Arrays.stream(periods.unitOfRow()).map(unit -> unit / 9).toArray());
    double[] x = RandomStream.uniform(1, periods.rows());
    double[] y =
        new ShiftedSolver(weights.repeated(4)::multiply, 0.3)
            .solve(Vectors.plus(x, 1, RandomStream.uniform(2, x.length)));
    Sample sample =
        AbsorbedCase.sample(
            new double[][] {x}, y, weights, periods, List.of(periods.unitOfRow(), schoolYear));
    assertFalse(sample.design().residualMaker().effects().isExact());
    ModelFit exact =
        new Models(new Design(sample.design().specification(), levels -> true))
            .fitsTo(y)
            .of(Model.LAG);
    FitResult fit = FitResult.of(sample, Model.LAG);
    assertEquals(exact.lag(), fit.parameters().get("lag").value(), 1e-7);
    assertEquals(exact.logLikelihood(), fit.logLikelihood(), 1e-6);
  }
}
