package dev.spscore.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.spscore.likelihood.determinant.PowerSeries;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.testing.RandomCase;
import dev.spscore.weights.SparseWeights;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Renumbering for the cache and probes side by side leave a large fit as it is. */
class ScatteredIdsTest {
  private static final int SIDE = 230;
  private static final int N = SIDE * SIDE;
  private static final SparseRows ORDERED =
      RandomCase.lattice(SIDE, 0, false).lag().listed().rows();
  private static final int[] PLACE =
      IntStream.range(0, N).map(i -> (int) (i * 20_011L % N)).toArray();
  private static final SparseWeights SCATTERED = new SparseWeights(ORDERED.renumbered(PLACE, N));

  @ParameterizedTest
  @CsvSource({"0.6, false", "-0.6, true", "0.97, true"})
  void solvesAreThoseOfTheMatrixAsItWasGiven(double a, boolean transposed) {
    assertEquals(N, SCATTERED.local(false).order().length);
    SpatialFilter filter = SpatialFilter.of(SCATTERED);
    double[][] probes = {
      filter.probes().vector(0), filter.probes().vector(1), filter.probes().vector(2)
    };
    double[][] together = filter.probeSolver(a, transposed, filter.probes()).apply(probes);
    for (int p = 0; p < probes.length; p++) {
      double[] lagged =
          transposed ? SCATTERED.transposeTimes(together[p]) : SCATTERED.times(together[p]);
      assertArrayEquals(probes[p], Vectors.plus(together[p], -a, lagged), 1e-6);
      assertArrayEquals(
          together[p],
          filter.probeSolver(a, transposed, filter.probes()).apply(new double[][] {probes[p]})[0]);
    }
  }

  @Test
  void theSeriesTakesEachProbesPowers() {
    double[][] probes = {RandomStream.uniform(1, N), RandomStream.uniform(2, N)};
    double[][] forms = new PowerSeries(SCATTERED, false, 0.25, 1.25).forms(probes, 6);
    for (int p = 0; p < probes.length; p++) {
      double[] power = probes[p];
      for (int k = 0; k <= 6; k++) {
        assertEquals(Vectors.dot(probes[p], power), forms[p][k], 1e-8);
        power = Vectors.times(1 / 1.25, Vectors.plus(SCATTERED.times(power), -0.25, power));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 17, 22})
  void batchesCoverEachProbeOnce(int colours) {
    Probes probes = Probes.of(RandomCase.lattice(10, 0, true).lag().listed().undirected(), colours);
    assertArrayEquals(probes.each(z -> z), probes.inBatches(16, batch -> batch));
    assertEquals(2 * colours, probes.inBatches(16, batch -> batch).length);
  }
}
