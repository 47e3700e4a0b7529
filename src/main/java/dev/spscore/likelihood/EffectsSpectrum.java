package dev.spscore.likelihood;

import dev.spscore.absorb.FixedEffects;
import dev.spscore.absorb.LevelMeans;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.Eigenvalues;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The eigenvalues that W has on the span of the effects' dummies, which W must map into itself.
 *
 * @param periods how many times they include all the eigenvalues of one period's W
 * @param others the remaining eigenvalues
 */
record EffectsSpectrum(int periods, Eigenvalues others) implements Serializable {
  private static final int MOST_DENSE = 1000;

  /** The spectrum of the given effects; empty where the eigenvalues are too many to find. */
  static Optional<EffectsSpectrum> of(Weights weights, FixedEffects effects, Periods periods) {
    LevelMeans largest = effects.levels().largestSet();
    RectangularRows basis = largest.basis();
    double[] some = basis.times(RandomStream.uniform(3, largest.rank()));
    double[] lagged = weights.times(some);
    double[] sums = weights.rowSums();
    double[][] small = effects.smallSets().columns();
    Map<Double, Double> counts = new TreeMap<>();
    boolean holdsNeighbours =
        isSmall(Vectors.plus(lagged, -1, Vectors.product(sums, some)), lagged)
            && isSmall(largest.residual(sums), sums);
    if (holdsNeighbours) {
      Arrays.stream(Indices.inverse(largest.levelOfRow(), largest.rank()))
          .forEach(row -> counts.merge(rounded(sums[row]), 1.0, Double::sum));
    } else if (!isUnitEffects(largest, weights, periods)
        || !isSmall(largest.residual(lagged), lagged)) {
      return effects.isExact() && effects.rank() <= MOST_DENSE
          ? Optional.of(new EffectsSpectrum(0, dense(weights, basis, small)))
          : Optional.empty();
    }
    if (!effects.isExact()) {
      // What the other large sets add is known if W only scales it, as it does effects of groups.
      double[] z = largest.residual(RandomStream.uniform(5, weights.size()));
      double[] x = Vectors.plus(z, -1, effects.levels().residual(z));
      double[] scaled = largest.residual(weights.times(x));
      double factor = Vectors.dot(x, scaled) / Vectors.squaredNorm(x);
      if (Vectors.norm(Vectors.plus(scaled, -factor, x)) > 1e-6 * Vectors.norm(scaled)) {
        return Optional.empty();
      }
      counts.merge(
          rounded(factor), (double) (effects.levels().rank() - largest.rank()), Double::sum);
    }
    Eigenvalues ofSmall = dense(weights, RectangularRows.empty(weights.size()), small);
    return Optional.of(
        new EffectsSpectrum(holdsNeighbours ? 0 : 1, Eigenvalues.counted(counts).and(ofSmall)));
  }

  private static boolean isSmall(double[] x, double[] against) {
    return Vectors.norm(x) <= 1e-9 * Vectors.norm(against);
  }

  /**
   * The value without its last bits, so that levels whose row sums differ by rounding share one
   * logarithm.
   */
  private static double rounded(double value) {
    return Double.longBitsToDouble((Double.doubleToLongBits(value) + 0x800) & ~0xfffL);
  }

  /**
   * Whether the levels are a panel's units. Islands may have a level for each row, as those add
   * only eigenvalues of zero.
   */
  private static boolean isUnitEffects(LevelMeans levels, Weights weights, Periods periods) {
    int units = periods.units();
    int[] level = levels.levelOfRow();
    int[] sizes = Indices.counts(level);
    IntPredicate ofUnit =
        row -> level[row] == level[row % units] && sizes[level[row]] == periods.count();
    return weights.crossSection().size() == units
        && IntStream.range(0, level.length)
            .allMatch(row -> weights.neighbourCount(row) == 0 || ofUnit.test(row));
  }

  /** The eigenvalues of B'WB, where B is the levels' basis and then the given columns. */
  private static Eigenvalues dense(Weights weights, RectangularRows levels, double[][] columns) {
    int size = levels.width() + columns.length;
    if (size == 0) {
      return Eigenvalues.counted(Map.of());
    }
    return Eigenvalues.dense(
        size,
        c -> {
          double[] x =
              Vectors.combine(columns, Arrays.copyOfRange(c, levels.width(), size), weights.size());
          Vectors.addScaled(x, 1, levels.times(c));
          double[] lagged = weights.times(x);
          return Matrices.flattened(
              levels.transposed().times(lagged), Vectors.dots(columns, lagged));
        });
  }
}
