package dev.spscore.absorb;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Traces and diagonals under crossed effects, from seeded sign vectors z. They are known exactly
 * for N₁, which removes the largest set, so probes estimate only what the other sets change. Below,
 * a = N₁z and y = Nz.
 */
final class CrossedProbes {
  private static final int BATCH = 8;
  private static final int FEWEST = 32;
  private static final int MOST = 8192;
  private static final double MOST_WORK = 2.5e10;
  private static final double SHIFT_AIM = 0.01;
  private static final double SCALE_AIM = 0.002;
  private static final double TOLERANCE = 1e-7;

  private final CrossedLevels levels;
  private final LevelMeans largest;
  private final List<Probe> probes = new ArrayList<>();

  /** v'v, v'Sv and ‖PSv‖² for S = (W + W')/2, where P is the projection that gave v. */
  private record Forms(double squares, double product, double laggedSquares) {
    /** Estimates the squared norm of P(S − mean·I)P. */
    double centred(double mean) {
      return laggedSquares - 2 * mean * product + mean * mean * squares;
    }
  }

  /** The forms of a and of y, and (a − y)'S(a − y). */
  private record Probe(Forms before, Forms after, double removedProduct, double work) {}

  private record Estimate(double value, double bound) {}

  CrossedProbes(CrossedLevels levels) {
    this.levels = levels;
    largest = levels.largestSet();
  }

  /** Turns N₁x into Nx, and returns the work that this took. */
  private double finish(double[] x) {
    return levels.stepWork()
            * levels.removeOthers(Kernels.PLAIN, largest.open(Kernels.PLAIN), x, TOLERANCE).steps()
        + 25.0 * x.length;
  }

  /** Shares each entry of N₁'s diagonal between y and a − y, which keeps it in range. */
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

  private Map.Entry<Probe, double[]> probe(int number, Weights weights) {
    double[][] pair = draw(number);
    double[] a = pair[0];
    double[] y = pair[1];
    double[] ofA = largest.residual(Vectors.times(0.5, weights.symmetricTimes(a)));
    double[] ofY = largest.residual(Vectors.times(0.5, weights.symmetricTimes(y)));
    double removed = Vectors.dot(Vectors.plus(a, -1, y), Vectors.plus(ofA, -1, ofY));
    double work = 2 * finish(ofY) + 4.0 * weights.productCost();
    double[] change = Vectors.of(a.length, i -> y[i] * ofY[i] - a[i] * ofA[i]);
    return Map.entry(new Probe(forms(a, ofA), forms(y, ofY), removed, work), change);
  }

  private static Forms forms(double[] v, double[] lagged) {
    return new Forms(Vectors.squaredNorm(v), Vectors.dot(v, lagged), Vectors.squaredNorm(lagged));
  }

  ProjectedWeights project(Weights weights) {
    ProjectedWeights exact = largest.project(weights);
    Forms known =
        new Forms(
            levels.rows() - largest.rank(), Vectors.sum(exact.diagonal()), exact.squaredNorm());
    double left = levels.rows() - levels.rank();
    double[][] halves = new double[2][levels.rows()];
    Estimate exactTrace = null;
    while (true) {
      for (Map.Entry<Probe, double[]> found :
          IntStream.range(probes.size(), probes.size() + BATCH)
              .parallel()
              .mapToObj(number -> probe(number, weights))
              .toList()) {
        Vectors.addScaled(halves[probes.size() % 2], 1, found.getValue());
        probes.add(found.getKey());
      }
      Estimate trace = exactTrace != null ? exactTrace : trace(known, left);
      double mean = trace.value / left;
      Estimate centred =
          controlled(
              probe -> probe.after.centred(mean),
              probe -> probe.before.centred(mean),
              known.centred(mean));
      boolean vanishes = !(centred.value > 1e-10 * exact.squaredNorm());
      double shift = vanishes ? 0 : trace.bound / Math.sqrt(2 * centred.value);
      double scale = vanishes ? 0 : centred.bound / (2 * centred.value);
      boolean spent =
          probes.size() >= MOST || probes.stream().mapToDouble(Probe::work).sum() > MOST_WORK;
      // A solve for each level gives the exact trace, and may be less work than more probes.
      double solves = levels.otherLevels();
      if (probes.size() == FEWEST
          && shift > SHIFT_AIM
          && solves < 2 * FEWEST * Math.pow(shift / SHIFT_AIM, 2)
          && solves * probes.get(0).work / 2 < MOST_WORK) {
        exactTrace = new Estimate(known.product - removedTrace(weights), 0);
      } else if (probes.size() >= FEWEST && (spent || (shift <= SHIFT_AIM && scale <= SCALE_AIM))) {
        double[] diagonal =
            Vectors.plus(
                exact.diagonal(), 1.0 / probes.size(), Vectors.plus(halves[0], 1, halves[1]));
        Vectors.addScaled(
            diagonal, (trace.value - Vectors.sum(diagonal)) / known.squares, largest.diagonal());
        double noise =
            Vectors.squaredNorm(Vectors.plus(halves[0], -1, halves[1]))
                / ((double) probes.size() * probes.size());
        double squares = (vanishes ? 0 : centred.value) + mean * trace.value;
        return new ProjectedWeights(
            levels,
            weights,
            diagonal,
            new Lazy<>(() -> squares),
            new ProjectedWeights.ProbeError(probes.size(), shift, scale, noise));
      }
    }
  }

  /**
   * tr(NW), from the part that is kept or from the part that is removed, whichever is the surer.
   */
  private Estimate trace(Forms known, double left) {
    Estimate kept = controlled(probe -> probe.after.product, probe -> probe.after.squares, left);
    Estimate removed =
        controlled(
            Probe::removedProduct,
            probe -> probe.before.squares - probe.after.squares,
            known.squares - left);
    Estimate best =
        kept.bound < removed.bound
            ? kept
            : new Estimate(known.product - removed.value, removed.bound);
    return new Estimate(
        best.value,
        Math.hypot(
            best.bound, levels.rankError() * removed.value / Math.max(1, known.squares - left)));
  }

  /** The mean of a form, corrected by its regression on a form whose mean is known. */
  private Estimate controlled(
      ToDoubleFunction<Probe> form, ToDoubleFunction<Probe> control, double known) {
    double[] values = Vectors.of(probes, form);
    double[] controls = Vectors.of(probes, control);
    double[] centred = Vectors.centred(controls);
    double spread = Vectors.squaredNorm(centred);
    double slope = spread > 0 ? Vectors.dot(values, centred) / spread : 0;
    double variance =
        Vectors.squaredNorm(Vectors.plus(Vectors.centred(values), -slope, centred))
            / (values.length - 2);
    return new Estimate(
        Vectors.mean(values) - slope * (Vectors.mean(controls) - known),
        Probes.BOUND * Math.sqrt(variance / values.length));
  }

  /** tr((N₁ − N)W): the sum of each level's effect in the regression of its own lagged dummy. */
  private double removedTrace(Weights weights) {
    IntStream all = IntStream.range(0, levels.otherLevels()).parallel();
    return Vectors.sum(all.mapToDouble(level -> ownEffect(weights, level)).toArray());
  }

  private double ownEffect(Weights weights, int level) {
    double[] lagged = weights.times(largest.residual(levels.dummy(level)));
    return levels.removeOthers(Kernels.PLAIN, largest.open(Kernels.PLAIN), lagged, 1e-11)
        .x()[level];
  }
}
