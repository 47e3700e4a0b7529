package dev.spscore.absorb;

import dev.spscore.InputException;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Heap;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;

/**
 * M_D, the residual maker of the effects' dummies, as N − Q_D Q_D'. N removes the set with the most
 * levels, and any others that are large. Q_D is a basis of what N leaves of the small sets.
 */
public record FixedEffects(LevelProjection levels, Basis smallSets) implements Serializable {
  /**
   * How each set of effects is removed. A set in which a finer one nests needs no removing.
   *
   * @param largest the set that is removed by its means
   * @param small the sets that become columns
   * @param crossed the sets that are too large to be columns, and are removed by iteration
   */
  public record Plan(EffectSet largest, List<EffectSet> small, List<EffectSet> crossed) {
    /** The plan for the sets. The arguments are those of {@link FixedEffects#of}. */
    public static Plan of(List<EffectSet> sets, BitSet alone, IntPredicate few) {
      BiPredicate<EffectSet, EffectSet> nests =
          (finer, set) -> Indices.nests(withOwnLevels(finer.levelOfRow(), alone), set.levelOfRow());
      List<EffectSet> needed = needed(sets, EffectSet::levels, nests);
      EffectSet largest = needed.remove(0);
      List<EffectSet> small = new ArrayList<>();
      int columns = 0;
      while (!needed.isEmpty() && few.test(columns + needed.get(needed.size() - 1).levels())) {
        small.add(needed.remove(needed.size() - 1));
        columns += small.get(small.size() - 1).levels();
      }
      return new Plan(largest, small, needed);
    }
  }

  /** The sets in which no finer one nests, from the most levels to the fewest. */
  public static <T> List<T> needed(
      Collection<T> sets, ToIntFunction<T> levels, BiPredicate<T, T> nests) {
    List<T> needed = new ArrayList<>();
    for (T set : sets.stream().sorted(Comparator.comparingInt(levels).reversed()).toList()) {
      if (needed.stream().noneMatch(finer -> nests.test(finer, set))) {
        needed.add(set);
      }
    }
    return needed;
  }

  public static FixedEffects none(int rows) {
    return new FixedEffects(LevelMeans.none(rows), Basis.empty(rows));
  }

  /**
   * A test of whether a number of levels can be columns of {@code rows} rows, at a cost of a few
   * seconds.
   */
  public static IntPredicate fewLevels(int rows) {
    return levels ->
        levels <= 20 || (double) rows * levels * levels <= (levels <= 200 ? 2.5e9 : 5e8);
  }

  /**
   * The residual maker of one or more sets of effects.
   *
   * @param alone the rows that each get an effect of their own as well
   * @param few whether a given number of levels beside the largest set are to be columns
   * @param roots the square roots of any case weights, by which the dummies are multiplied
   */
  public static FixedEffects of(
      List<EffectSet> sets, BitSet alone, IntPredicate few, double[] roots) {
    Plan plan = Plan.of(sets, alone, few);
    LevelMeans largest = LevelMeans.of(withOwnLevels(plan.largest.levelOfRow(), alone), roots);
    List<EffectSet> crossed = plan.crossed;
    int columns = plan.small.stream().mapToInt(EffectSet::levels).sum();
    if (roots.length > 0 && !crossed.isEmpty()) {
      throw crossedWithCaseWeights(crossed.get(0).name(), crossed.get(0).levels());
    }
    Heap.require(
        40.0 * largest.rows() * columns,
        "Absorbing " + Text.count(columns, "level") + " beside the largest set of effects");
    LevelProjection levels =
        crossed.isEmpty()
            ? largest
            : new CrossedLevels(largest, Lists.map(crossed, EffectSet::levelOfRow));
    FixedEffects large = new FixedEffects(levels, Basis.empty(largest.rows()));
    Basis small = large.smallSets;
    for (EffectSet set : plan.small) {
      for (int level = 0; level < set.levels(); level++) {
        double[] dummy = largest.weighted(set.dummy(level));
        small = small.with(levels.residual(dummy), level, large.noiseIn(dummy));
      }
    }
    return new FixedEffects(levels, small);
  }

  /** The error that refuses case weights beside the named crossed set. */
  public static InputException crossedWithCaseWeights(String set, int levels) {
    return new InputException(
        "--case-weights goes with nested effects and beside them sets with few levels, and %s has %s that cross a larger set."
            .formatted(set, Text.count(levels, "level")));
  }

  private static int[] withOwnLevels(int[] set, BitSet alone) {
    if (alone.isEmpty()) {
      return set;
    }
    int[] codes = set.clone();
    int next = Indices.range(set);
    for (int row = alone.nextSetBit(0); row >= 0; row = alone.nextSetBit(row + 1)) {
      codes[row] = next++;
    }
    return Indices.renumbered(codes);
  }

  public int rank() {
    return levels.rank() + smallSets.rank();
  }

  public boolean isEmpty() {
    return levels.rank() == 0;
  }

  /** Whether traces under M_D are exact, and not estimated by probes. */
  public boolean isExact() {
    return levels.equals(levels.largestSet());
  }

  /** n* = tr M_D, the number of rows less the number of independent effects. */
  public int rowsLeft() {
    return levels.rows() - rank();
  }

  /** M_D x; with no effects, x itself. */
  public double[] residual(double[] x) {
    return isEmpty() ? x : remove(x.clone());
  }

  /** Replaces x by M_D x, and returns it. */
  double[] remove(double[] x) {
    levels.open(Kernels.PLAIN).remove(x);
    // The largest set is removed once more, so that a large mean leaves no rounding behind.
    levels.largestSet().open(Kernels.PLAIN).remove(x);
    return smallSets.remove(x);
  }

  /** The norm below which the residual of x is no more than the error in it. */
  public double noiseIn(double[] x) {
    if (isEmpty()) {
      return 0;
    }
    double scale = Vectors.unitScale(x);
    double[] scaled = Vectors.times(scale, x);
    return (1e-14 * Vectors.norm(scaled)
            + Math.max(1e-10, levels.tolerance())
                * Vectors.norm(levels.largestSet().residual(scaled)))
        / scale;
  }

  /** The diagonal of M_D. */
  public double[] diagonal() {
    return Vectors.lessSquares(levels.diagonal(), smallSets.columns());
  }

  /** Whether W maps the span of the dummies into itself: M_D W D = 0. */
  public boolean areKeptBy(Operator weights) {
    if (isEmpty()) {
      return true;
    }
    // A seeded combination of the dummies stands for their whole span.
    double[] z = RandomStream.uniform(7, levels.rows());
    double[] lagged = weights.times(Vectors.plus(z, -1, residual(z)));
    return isNegligible(residual(lagged), lagged);
  }

  /** Whether a residual of x is no more than the error in it. */
  boolean isNegligible(double[] residual, double[] x) {
    return Vectors.norm(residual) <= Math.max(1e-9, 100 * levels.tolerance()) * Vectors.norm(x);
  }
}
