package dev.spscore.resample;

import static dev.spscore.resample.BootstrapTest.SEED;
import static dev.spscore.resample.BootstrapTest.draw;
import static dev.spscore.resample.BootstrapTest.jobs;
import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.testing.Dense;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A replication is the same, whichever kernel and whichever pass makes it. */
class KernelsTest {
  @ParameterizedTest
  @EnumSource(RandomCase.Kind.class)
  void theKernelsGiveTheSameBits(RandomCase.Kind kind) {
    assertTrue(Kernels.fastest().lanes() > 1, "the build runs tests with the vector module");
    List<BootstrapJob> all =
        new ArrayList<>(jobs(RandomCase.of(kind, 301, 1, 4), null, Scheme.RR, 19));
    all.addAll(jobs(RandomCase.of(kind, 301, 1, 4), null, Scheme.WILD, 19));
    all.addAll(jobs(RandomCase.of(kind, 133, 3, 4), Effects.FIXED, Scheme.UU, 19));
    for (BootstrapJob job : all) {
      assertArrayEquals(
          job.newWorker(Kernels.PLAIN).run(0, 19), job.newWorker(Kernels.fastest()).run(0, 19));
    }
  }

  /** Enough rows for signs to be drawn twice, and for the quadratic tests to take one pass. */
  @ParameterizedTest
  @CsvSource({"RR, 1", "WILD, 1", "RR, 3", "WILD, 3"})
  void theQuickerWaysGiveTheStatisticsOfTheSameSamples(Scheme scheme, int periods) {
    RandomCase lattice = RandomCase.lattice(51, 0.3, false);
    int rows = 51 * 51 * periods;
    double[][] columns = {
      Vectors.filled(rows, 1), RandomStream.uniform(1, rows), RandomStream.uniform(2, rows)
    };
    double[] y = Vectors.plus(RandomStream.uniform(3, rows), 2, columns[1]);
    Effects effects = periods > 1 ? Effects.FIXED : null;
    String prefix = periods > 1 ? "fe-" : "";
    String[] quadratic =
        Stream.of("lm-error", "moran", "lm-lag", "robust-lm-error", "robust-lm-lag", "lm-sarma")
            .map(prefix::concat)
            .toArray(String[]::new);
    for (Weights weights :
        List.of(
            lattice.lag(),
            GroupWeights.of(IntStream.range(0, 51 * 51).map(i -> i % 97).toArray()))) {
      RandomCase data = new RandomCase(weights, weights, null, null, columns, y, periods);
      Design design = data.sample(effects).design();
      ModelFit fit = new Models(design).fitsTo(design.transform(y)).of(Model.OLS);
      long key = RandomStream.key(SEED, 70);
      int[] units = design.unitOfRow();
      double[] shocks =
          scheme == Scheme.RR
              ? Dense.array(draw(fit.residuals(), fit.variance(), key))
              : IntStream.range(0, units.length)
                  .mapToDouble(
                      i ->
                          fit.residuals()[i]
                              * (1 - 2 * (RandomStream.word(key, units[i] / 64) >>> units[i] & 1)))
                  .toArray();
      double[] response = Vectors.plus(shocks, 1, design.basis().combine(fit.coordinates()));
      Map<String, Double> expected =
          data.withResponse(periods > 1 ? design.periods().restore(response) : response)
              .statistics(effects);
      for (String[] names : List.of(quadratic, new String[0])) {
        BootstrapJob job = jobs(data, effects, scheme, 80, names).get(0);
        double[] all = job.newWorker(Kernels.fastest()).run(0, 80);
        double[] one = job.newWorker(Kernels.PLAIN).run(70, 71);
        assertArrayEquals(Arrays.copyOfRange(all, 70 * job.width(), 71 * job.width()), one);
        for (int t = 0; t < one.length; t++) {
          String test = job.battery().tests().get(t).id();
          assertClose(expected.get(test), one[t], 1e-10, test);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 49, 99_856, (1 << 20) - 1, 1 << 20, (1 << 20) + 1, 100_000_000})
  void theKernelsPickTheSameRows(long size) {
    Kernel kernel = Kernels.fastest();
    long[] keys = new Random(size).longs(kernel.lanes()).toArray();
    long[] together = new long[20_000 * keys.length];
    long[] alone = new long[20_000];
    kernel.pick(keys, size, 6, 20_006, together);
    for (int lane = 0; lane < keys.length; lane++) {
      Kernels.PLAIN.pick(new long[] {keys[lane]}, size, 6, 20_006, alone);
      for (int row = 0; row < alone.length; row++) {
        assertEquals(alone[row], (int) together[row * keys.length + lane]);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lm-error-given-lag, 0.6",
    "lm-lag-given-error, 0.6",
    "lm-error-given-lag, -0.7",
    "lm-error-given-lag, 0.99"
  })
  void refittedTestsGiveTheSameBitsOnEitherKernel(String test, double strength) {
    BootstrapJob job =
        jobs(RandomCase.lattice(12, strength, false), null, Scheme.RR, 19, test).get(0);
    double[] values = job.newWorker(Kernels.fastest()).run(0, 19);
    assertArrayEquals(job.newWorker(Kernels.PLAIN).run(0, 19), values);
    assertTrue(Arrays.stream(values).allMatch(Double::isFinite));
  }

  @Test
  void wildReplicationsOfGroupsHoldNoBlockOfAllRows() {
    RandomCase lattice = RandomCase.lattice(300, 0, true);
    Weights rooms = GroupWeights.of(IntStream.range(0, 90_000).map(i -> i / 100).toArray());
    RandomCase data = new RandomCase(rooms, rooms, null, null, lattice.columns(), lattice.y(), 1);
    assertTrue(
        jobs(data, null, Scheme.WILD, 1, "slm-error", "slm-lag").get(0).scratchBytes()
            < 8 * 90_000);
  }

  @Test
  void aLargeMeanThatDummiesShareLeavesThePassItsDigits() {
    RandomCase lattice = RandomCase.lattice(51, 0.3, true);
    double[] odd = IntStream.range(0, 51 * 51).mapToDouble(i -> i % 2).toArray();
    double[] ones = Vectors.filled(odd.length, 1);
    RandomCase data =
        lattice.withColumns(
            new double[][] {odd, Vectors.plus(ones, -1, odd), lattice.columns()[1]});
    List<double[]> draws =
        DoubleStream.of(0, 1e7)
            .mapToObj(
                mean ->
                    jobs(
                            data.withResponse(Vectors.plus(data.y(), mean, ones)),
                            null,
                            Scheme.WILD,
                            9,
                            "robust-lm-lag")
                        .get(0)
                        .newWorker(Kernels.PLAIN)
                        .run(0, 9))
            .toList();
    assertArrayEquals(draws.get(0), draws.get(1), 1e-5);
  }

  @Test
  void anInterceptAloneLeavesTheLagTestThatOfTheErrors() {
    RandomCase lattice = RandomCase.lattice(32, 0.3, true);
    double[] row =
        jobs(
                lattice.withColumns(new double[][] {lattice.columns()[0]}),
                null,
                Scheme.RR,
                1,
                "lm-error",
                "lm-lag")
            .get(0)
            .newWorker(Kernels.PLAIN)
            .run(0, 1);
    assertEquals(row[0], row[1], 1e-10);
  }
}
