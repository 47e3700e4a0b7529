package dev.spscore.likelihood;

import static dev.spscore.testing.Dense.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.spscore.analysis.fit.FitResult;
import dev.spscore.io.weights.Links;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.testing.RandomCase;
import dev.spscore.testing.Slow;
import dev.spscore.weights.SparseWeights;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Error components on weights whose WW' has a few eigenvalues far above the rest. */
@Slow
class HubTest {
  /** Stars of that many units each, whose leaves also form a chain if asked. */
  private static SparseWeights stars(int n, int size, boolean chained) {
    Links links = new Links("stars");
    for (int i = 0; i < n; i++) {
      if (i % size > 0) {
        links.add(i, i - i % size, 1);
        links.add(i - i % size, i, 1);
      }
      if (chained && i % size > 1) {
        links.add(i, i - 1, 1);
      }
    }
    return new SparseWeights(SparseRows.of(n, links.from(), links.to(), null, links.count()))
        .rowScaled();
  }

  private static RandomCase draw(SparseWeights weights) {
    int n = weights.size();
    double[] y =
        Vectors.plus(RandomStream.uniform(1, n), 1, weights.times(RandomStream.uniform(2, n)));
    return new RandomCase(
        weights, weights, null, null, new double[][] {RandomStream.uniform(3, n)}, y, 1);
  }

  @ParameterizedTest
  @CsvSource({"1100, 1100, false", "1050, 350, true", "520, 520, true", "480, 480, false"})
  void theFitEqualsThatFromAllEigenvalues(int n, int size, boolean chained) {
    RandomCase data = draw(stars(n, size, chained));
    Models models = new Models(data.sample(null).design());
    ModelFit fit = models.fitsTo(data.y()).of(Model.SEC);
    ComponentsSearch dense =
        new ComponentsSearch(models.basis(), SeriesCovariance.of(data.error().listed(), true));
    ModelFit expected = dense.fit(data.y());
    assertEquals(List.of(), models.notes(fit));
    assertClose(expected.varianceRatio(), fit.varianceRatio(), 1e-5, "ratio");
    assertEquals(expected.logLikelihood(), fit.logLikelihood(), 1e-7);
    assertClose(
        dense.uncertainty(expected).error("variance_ratio"),
        models.uncertainty(fit).error("variance_ratio"),
        1e-4,
        "error");
  }

  @Test
  void aHugeHubDoesNotCutTheRange() {
    RandomCase data = draw(stars(60_000, 60_000, true));
    FitResult fit = FitResult.of(data.sample(null), Model.SEC);
    Estimate ratio = fit.parameters().get("variance_ratio");
    assertEquals(List.of(), fit.notes());
    assertTrue(ratio.value() > 1e4 / 15_000, "beyond 10,000 over the largest eigenvalue");
    assertEquals(1, ratio.value(), 4 * ratio.standardError().orElseThrow());
  }
}
