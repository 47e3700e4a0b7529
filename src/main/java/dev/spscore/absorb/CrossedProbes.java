package dev.spscore.absorb;

import static dev.spscore.absorb.ProbedTraces.BATCH;
import static dev.spscore.absorb.ProbedTraces.FEWEST;

import dev.spscore.absorb.ProbedTraces.Forms;
import dev.spscore.absorb.ProbedTraces.Probe;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The diagonal of N and the {@link ProbedTraces} under crossed effects, for rows that are in one
 * block. N removes all large sets of effects, and N₁ only the largest.
 */
final class CrossedProbes {

  private static final int MOST = 8192;
  private static final double MOST_WORK = 2.5e10;

  private final CrossedLevels levels;
  private final LevelMeans largest;

  /**
   * A probe, what it says of the change in each entry of the diagonal, and the work that it took.
   */
  private record Drawn(Probe probe, double[] change, double work) {}

  CrossedProbes(CrossedLevels levels) {
    this.levels = levels;
    largest = levels.largestSet();
  }

  /** Turns N₁x into Nx, and returns the work that this took. */
  private double finish(double[] x) {
    return levels.system().stepWork()
            * levels
                .removeOthers(Kernels.PLAIN, largest.open(Kernels.PLAIN), x, ProbedTraces.TOLERANCE)
                .steps()
        + 25.0 * x.length;
  }

  /**
   * Estimates N's diagonal by sharing each entry of N₁'s between the squares of Nz and of N₁z − Nz,
   * for probes z. That keeps the estimate in range.
   */
  double[] diagonal() {
    double[] kept = new double[levels.rows()];
    double[] all = new double[levels.rows()];
    for (int first = 0; first < FEWEST; first += BATCH) {
      for (double[][] pair :
          IntStream.range(first, first + BATCH).parallel().mapToObj(this::draw).toList()) {
        for (int i = 0; i < kept.length; i++) {
          kept[i] += pair[1][i] * pair[1][i];
          all[i] += pair[1][i] * pair[1][i] + (pair[0][i] - pair[1][i]) * (pair[0][i] - pair[1][i]);
        }
      }
    }
    double[] diagonal = largest.diagonal();
    Arrays.setAll(diagonal, i -> kept[i] > 1e-10 * all[i] ? diagonal[i] * kept[i] / all[i] : 0);
    return diagonal;
  }

  private double[][] draw(int probe) {
    double[] a = largest.residual(RandomStream.signs(-1L - probe, levels.rows()));
    double[] y = a.clone();
    finish(y);
    return new double[][] {a, y};
  }

  private Drawn probe(int number, Weights weights) {
    double[][] pair = draw(number);
    double[] a = pair[0];
    double[] y = pair[1];
    double[] ofA = largest.residual(Vectors.times(0.5, weights.symmetricTimes(a)));
    double[] ofY = largest.residual(Vectors.times(0.5, weights.symmetricTimes(y)));
    double removed = Vectors.dot(Vectors.plus(a, -1, y), Vectors.plus(ofA, -1, ofY));
    double work = 2 * finish(ofY) + 4.0 * weights.productCost();
    double[] change = Vectors.of(a.length, i -> y[i] * ofY[i] - a[i] * ofA[i]);
    return new Drawn(new Probe(forms(a, ofA), forms(y, ofY), removed), change, work);
  }

  private static Forms forms(double[] v, double[] lagged) {
    return new Forms(Vectors.squaredNorm(v), Vectors.dot(v, lagged), Vectors.squaredNorm(lagged));
  }

  ProjectedWeights project(Weights weights) {
    ProjectedWeights exact = largest.project(weights);
    Forms known =
        new Forms(
            levels.rows() - largest.rank(), Vectors.sum(exact.diagonal()), exact.squaredNorm());
    ProbedTraces probes =
        new ProbedTraces(known, levels.rows() - levels.rank(), levels.rankError());
    double[][] halves = new double[2][levels.rows()];
    List<Double> work = new ArrayList<>();
    while (true) {
      for (Drawn drawn :
          IntStream.range(probes.count(), probes.count() + BATCH)
              .parallel()
              .mapToObj(number -> probe(number, weights))
              .toList()) {
        Vectors.addScaled(halves[probes.count() % 2], 1, drawn.change);
        probes.add(drawn.probe);
        work.add(drawn.work);
      }
      ProbedTraces.Found found = probes.found();
      int count = probes.count();
      boolean spent = count >= MOST || work.stream().mapToDouble(each -> each).sum() > MOST_WORK;
      // A solve for each level gives the exact trace, and may be less work than more probes.
      double solves = levels.system().levels();
      double excess = found.shift() / ProbedTraces.SHIFT_AIM;
      if (count == FEWEST
          && excess > 1
          && solves < 2 * FEWEST * Math.pow(excess, 2)
          && solves * work.get(0) / 2 < MOST_WORK) {
        probes.knowTrace(known.product() - removedTrace(weights));
      } else if (count >= FEWEST && (spent || found.isCloseEnough())) {
        double[] diagonal =
            Vectors.plus(exact.diagonal(), 1.0 / count, Vectors.plus(halves[0], 1, halves[1]));
        Vectors.addScaled(
            diagonal,
            (found.trace() - Vectors.sum(diagonal)) / known.squares(),
            largest.diagonal());
        double noise =
            Vectors.squaredNorm(Vectors.plus(halves[0], -1, halves[1])) / ((double) count * count);
        return new ProjectedWeights(
            levels,
            weights,
            diagonal,
            new Lazy<>(found::squares),
            new ProjectedWeights.ProbeError(count, found.shift(), found.scale(), noise));
      }
    }
  }

  /** tr((N₁ − N)W): the sum of each level's effect in the regression of its own lagged dummy. */
  private double removedTrace(Weights weights) {
    IntStream all = IntStream.range(0, levels.system().levels()).parallel();
    return Vectors.sum(all.mapToDouble(level -> ownEffect(weights, level)).toArray());
  }

  private double ownEffect(Weights weights, int level) {
    double[] lagged = weights.times(largest.residual(levels.dummy(level)));
    return levels.removeOthers(Kernels.PLAIN, largest.open(Kernels.PLAIN), lagged, 1e-11)
        .x()[level];
  }
}
