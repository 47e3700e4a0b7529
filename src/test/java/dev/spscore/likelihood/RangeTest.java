package dev.spscore.likelihood;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.spscore.geometry.PointNeighbours;
import dev.spscore.io.weights.Links;
import dev.spscore.likelihood.determinant.LogDeterminant;
import dev.spscore.model.Design;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.ShiftedSolver;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Metric;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.testing.Cli;
import dev.spscore.testing.Dense;
import dev.spscore.testing.RandomCase;
import dev.spscore.testing.Slow;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.LeastEigenvalue;
import dev.spscore.weights.SparseWeights;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Above the size at which eigenvalues are found densely, estimates must not stop at −1. */
@Slow
class RangeTest {
  private static SparseWeights nearest(int n, int k) {
    Random random = new Random(n);
    Links links = new Links("nearest");
    new PointNeighbours(random.doubles(n).toArray(), random.doubles(n).toArray(), Metric.PLANAR)
        .nearest(k, (unit, other, distance) -> links.add(unit, other, 1));
    return new SparseWeights(SparseRows.of(n, links.from(), links.to(), null, links.count()))
        .rowScaled();
  }

  private static SparseWeights weights(String kind) {
    return switch (kind) {
      case "queen" -> RandomCase.lattice(23, 0, true).lag().listed();
      case "directed" -> RandomCase.lattice(23, 0, false).lag().listed();
      case "unscaled" -> nearest(510, 5).mapped(value -> 1);
      default -> nearest(520, 10);
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"queen", "directed", "nearest", "unscaled"})
  void fitsBeyondTheMirroredRangeEqualThoseFromEigenvalues(String kind) {
    SparseWeights weights = weights(kind);
    int n = weights.size();
    Eigenvalues all = Eigenvalues.of(weights);
    assertEquals(all.mostNegative(), LeastEigenvalue.of(weights, all.radius()), 1e-8);

    double truth = -1.4 / all.radius();
    double[][] columns = {Vectors.filled(n, 1), RandomStream.uniform(2, n)};
    ShiftedSolver spread = new ShiftedSolver(weights::multiply, truth);
    double[] shocks = RandomStream.uniform(3, n);
    Design design =
        new RandomCase(weights, weights, null, null, columns, shocks, 1).sample(null).design();
    Models exact =
        new Models(
            design,
            w ->
                new SparseFilter(
                    w,
                    SparseRange.Method.SMALLEST_ERROR,
                    new Lazy<>(
                        () ->
                            new SparseRange(
                                SpatialFilter.admissibleFor(all, 1),
                                new LogDeterminant.Spectral(all, "eigenvalues"),
                                true))));
    for (SparseRange.Method method :
        List.of(SparseRange.Method.SMALLEST_ERROR, SparseRange.Method.SERIES)) {
      Models models = new Models(design, w -> new SparseFilter(w, method));
      for (Model model : List.of(Model.LAG, Model.ERROR, Model.SARAR)) {
        double[] y =
            model.hasLag()
                ? spread.solve(Vectors.plus(shocks, 2, columns[1]))
                : Vectors.plus(spread.solve(shocks), 2, columns[1]);
        ModelFit expected = exact.fitsTo(y).of(model);
        ModelFit fit = models.fitsTo(y).of(model);
        assertTrue(Math.min(fit.lag(), fit.error()) < -1.1 / all.radius());
        assertEquals(expected.lag(), fit.lag(), 1e-6, method + " " + model);
        assertEquals(expected.error(), fit.error(), 1e-6, method + " " + model);
        assertEquals(expected.logLikelihood(), fit.logLikelihood(), 1e-6, method + " " + model);
        assertEquals(
            List.of(),
            models.notes(fit).stream().filter(note -> note.contains("boundary")).toList());
      }
    }
  }

  @Test
  void aStudyMayUseTheWholeRangeAndItsConditionalTestsFollow() {
    String study =
        "simulate --layout queen --n 529 --tests lm-error-given-lag --replications 40 --lag";
    JsonNode test = Cli.json(study, "-1.4").at("/cells/0/tests/0");
    assertEquals(0, test.get("failed").asInt());
    assertEquals(0, test.get("mean").asDouble(), 4 / Math.sqrt(40));
    Cli.run(study, "-2.5").assertRefused("outside the range (-1.9");
  }

  @Test
  void rowsThatAllDrainIntoAnIslandHaveARangeAboveOne() {
    SimpleMatrix dense = Dense.of(RandomCase.lattice(23, 0, true).lag());
    IntStream.range(0, 529)
        .filter(i -> i % 5 == 0)
        .forEach(i -> dense.setRow(i, new SimpleMatrix(1, 529)));
    SparseWeights weights = RandomCase.sparse(dense);
    assertEquals(
        1 / Eigenvalues.of(weights).radius(), SpatialFilter.of(weights).admissible().upper(), 1e-9);
  }
}
