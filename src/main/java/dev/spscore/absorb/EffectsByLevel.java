package dev.spscore.absorb;

import dev.spscore.numeric.ConjugateGradients;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/**
 * Splits the rows' sums of effects among the sets. Only the sums are estimated, so each set after
 * the first is given a mean of zero over the rows.
 *
 * @param values for each set, the effect of each level
 * @param slack for each set and level, a change to the effects that leaves each row's sum as it is.
 *     A new combination of levels has a known sum only if the slack leaves that sum unchanged too.
 */
public record EffectsByLevel(double[][] values, double[][] slack) {
  public static final double NO_SLACK = 1e-5;
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_STEPS = 100_000;

  /**
   * Splits the sums, given each row's level in each set.
   *
   * @param own whether a row has an effect of its own as well. Such a row informs only the levels
   *     that have no other row.
   */
  public static EffectsByLevel of(List<int[]> codes, double[] sums, IntPredicate own) {
    Solver ordinary = new Solver(codes, Indices.where(sums.length, own.negate()), new double[0]);
    Solver others = new Solver(codes, Indices.where(sums.length, own), ordinary.inverseSizes);
    UnaryOperator<double[]> solve =
        target -> {
          double[] known = ordinary.solve(target);
          return Vectors.plus(
              known, 1, others.solve(Vectors.plus(target, -1, ordinary.onRows(known))));
        };
    double[] noise = RandomStream.uniform(5, ordinary.inverseSizes.length);
    double[] slack =
        codes.size() == 1
            ? new double[noise.length]
            : Vectors.plus(noise, -1, solve.apply(ordinary.onRows(noise)));
    double mean = Vectors.mean(sums);
    double[][] values = ordinary.centred(solve.apply(Vectors.each(sums, sum -> sum - mean)));
    values[0] = Vectors.each(values[0], value -> value + mean);
    return new EffectsByLevel(values, ordinary.centred(slack));
  }

  /**
   * Whether the sets fall into parts that no row connects, or one nests in another, so that more
   * than their means is arbitrary.
   */
  public boolean areLoose() {
    return Arrays.stream(slack).anyMatch(set -> Vectors.largestMagnitude(set) > NO_SLACK);
  }

  /** Least squares on some rows, for the levels of all sets one after the other. */
  private static final class Solver {
    private final List<int[]> codes;
    private final int[] starts;
    private final double[] used;
    private final double[] inverseSizes;

    /**
     * A solver over the given rows, in which levels with a positive entry in {@code taken} stay at
     * zero.
     */
    Solver(List<int[]> codes, int[] rows, double[] taken) {
      this.codes = codes;
      starts =
          Indices.of(
              codes.size() + 1,
              set -> codes.subList(0, set).stream().mapToInt(Indices::range).sum());
      used = new double[codes.get(0).length];
      Arrays.stream(rows).forEach(row -> used[row] = 1);
      double[] sizes = byLevel(used);
      inverseSizes =
          Vectors.of(
              sizes.length,
              level ->
                  sizes[level] == 0 || (taken.length > 0 && taken[level] > 0)
                      ? 0
                      : 1 / sizes[level]);
    }

    double[] onRows(double[] effects) {
      double[] sums = new double[used.length];
      for (int set = 0; set < codes.size(); set++) {
        int[] own = codes.get(set);
        for (int row = 0; row < own.length; row++) {
          sums[row] += effects[starts[set] + own[row]];
        }
      }
      return sums;
    }

    private double[] byLevel(double[] values) {
      double[] sums = new double[starts[codes.size()]];
      for (int set = 0; set < codes.size(); set++) {
        int[] own = codes.get(set);
        for (int row = 0; row < own.length; row++) {
          sums[starts[set] + own[row]] += used[row] * values[row];
        }
      }
      return sums;
    }

    double[] solve(double[] target) {
      double[] goal = {TOLERANCE * Vectors.norm(target)};
      return ConjugateGradients.solve(
              effects -> byLevel(onRows(effects)), inverseSizes, byLevel(target), goal, MOST_STEPS)
          .orElseThrow(
              () -> new NumericalFailure("the effects could not be split among their sets"))
          .x();
    }

    /** The effects, set by set, with the means of the later sets moved to the first. */
    double[][] centred(double[] effects) {
      double[][] sets =
          Vectors.columns(
              codes.size(), set -> Arrays.copyOfRange(effects, starts[set], starts[set + 1]));
      for (int set = 1; set < sets.length; set++) {
        double mean = Vectors.mean(Vectors.pick(sets[set], codes.get(set)));
        sets[set] = Vectors.each(sets[set], value -> value - mean);
        sets[0] = Vectors.each(sets[0], value -> value + mean);
      }
      return sets;
    }
  }
}
