package dev.spscore.absorb;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Components;
import dev.spscore.numeric.ConjugateGradients;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * S = D'ND, where N removes the largest set of effects and D holds the dummies of the large sets
 * that cross it. The effects α of those sets in a vector x solve Sα = D'Nx.
 */
public final class CrossedSystem implements Serializable {
  /** The error in a residual beyond rounding, as a share of what is left after the largest set. */
  public static final double ERROR = 1e-8;

  /**
   * The share of the right-hand side that the solver must come within, to keep to {@link #ERROR}.
   */
  public static final double TOLERANCE = 1e-12;

  private static final int MOST_STEPS = 50_000;

  // S is within − across'·across. Levels of the largest set that meet one level of each other set
  // add the same to both, and are left out.
  private final RectangularRows within;
  private final RectangularRows across;
  private final double[] inverseDiagonal;

  /** A rank, and a bound on its error where probes have estimated it. */
  public record Rank(int value, double error) implements Serializable {}

  private CrossedSystem(RectangularRows within, RectangularRows across) {
    this.within = within;
    this.across = across;
    RectangularRows byLevel = across.transposed();
    inverseDiagonal =
        Vectors.each(
            Vectors.plus(within.diagonal(), -1, byLevel.rowProducts(byLevel)),
            entry -> entry > 1e-7 ? 1 / entry : 0);
  }

  /**
   * The system for sets that have {@code levels} levels in all. {@code others} holds, for each set
   * but the largest, the place of each row's level among those levels.
   */
  public static CrossedSystem of(LevelMeans largest, int[][] others, int levels) {
    int[] moving = movingRows(largest, others);
    RectangularRows dummies =
        new RectangularRows(
            levels,
            IntStream.rangeClosed(0, moving.length).map(at -> at * others.length).toArray(),
            Indices.of(
                Math.multiplyExact(moving.length, others.length),
                at -> others[at % others.length][moving[at / others.length]]),
            Vectors.filled(moving.length * others.length, 1));
    return new CrossedSystem(
        dummies.transposed().times(dummies),
        LevelMeans.of(Indices.renumbered(Indices.lookUp(largest.levelOfRow(), moving)))
            .basis()
            .transposed()
            .times(dummies));
  }

  /**
   * The system whose S is the sum of the {@link #matrix} of some parts of the rows, each part with
   * whole levels of the largest set.
   */
  public static CrossedSystem of(SparseRows sum) {
    return new CrossedSystem(
        new RectangularRows(sum.size(), sum.start(), sum.columns(), sum.values()),
        new RectangularRows(sum.size(), new int[1], new int[0], new double[0]));
  }

  /** S as a sparse matrix. */
  public SparseRows matrix() {
    return within.plus(-1, across.transposed().times(across)).rows();
  }

  public int levels() {
    return inverseDiagonal.length;
  }

  /** The rank of S, given the number of sets beside the largest. */
  public Rank rank(int sets) {
    return sets == 1 ? new Rank(levels() - components(), 0) : probedRank();
  }

  /** The rows of those levels of the largest set that meet several levels of another. */
  private static int[] movingRows(LevelMeans largest, int[][] others) {
    int[] level = largest.levelOfRow();
    int[] someRow = Indices.inverse(level, largest.rank());
    BitSet moves = new BitSet();
    for (int[] other : others) {
      IntStream.range(0, level.length)
          .filter(row -> other[row] != other[someRow[level[row]]])
          .forEach(row -> moves.set(level[row]));
    }
    return Indices.where(level.length, row -> moves.get(level[row]));
  }

  /**
   * The number of connected parts in the graph of levels. With two sets, each part holds one
   * redundant effect.
   */
  private int components() {
    Components parts = new Components(inverseDiagonal.length);
    parts.joinBy(across.rows().rowIndices(), across.rows().columns());
    parts.joinBy(within.rows().rowIndices(), within.rows().columns());
    return Indices.range(parts.numbered());
  }

  /**
   * Estimates the rank by probes z. Solving Sα = Sz gives back z except for its part in the null
   * space, and that part's size measures the null space's dimension.
   */
  private Rank probedRank() {
    double[] scale = Vectors.each(inverseDiagonal, Math::sqrt);
    int used = (int) Arrays.stream(scale).filter(value -> value > 0).count();
    SummaryStatistics nullity = new SummaryStatistics();
    double work = 0;
    double error = Double.POSITIVE_INFINITY;
    while (nullity.getN() < 32 || (error >= 0.5 && nullity.getN() < 4000 && work < 3e9)) {
      double[] z = Vectors.product(RandomStream.signs(nullity.getN(), scale.length), scale);
      ConjugateGradients.Solution found =
          solve(Kernels.PLAIN, times(Kernels.PLAIN, z), new double[1], 1e-9);
      double[] lost = Vectors.plus(z, -1, found.x());
      nullity.addValue(
          IntStream.range(0, z.length)
              .filter(j -> scale[j] > 0)
              .mapToDouble(j -> lost[j] * lost[j] / inverseDiagonal[j])
              .sum());
      work += found.steps() * stepWork();
      error = Probes.BOUND * nullity.getStandardDeviation() / Math.sqrt((double) nullity.getN());
    }
    return new Rank(used - (int) Math.round(nullity.getMean()), error < 0.5 ? 0 : error);
  }

  double stepWork() {
    return 2.0 * across.entries() + within.entries() + 5.0 * inverseDiagonal.length;
  }

  /** S times a block. */
  private double[] times(Kernel kernel, double[] block) {
    double[] means = new double[across.height() * kernel.lanes()];
    double[] out = new double[block.length];
    double[] explained = new double[block.length];
    kernel.multiply(across.rows(), block, means);
    kernel.multiply(across.transposed().rows(), means, explained);
    kernel.multiply(within.rows(), block, out);
    Vectors.addScaled(out, -1, explained);
    return out;
  }

  /**
   * Solves Sα = {@code sums} to within {@code tolerance} as a share of the right-hand side, or to
   * the rounding in vectors whose sums of squares are {@code squares}.
   */
  public ConjugateGradients.Solution solve(
      Kernel kernel, double[] sums, double[] squares, double tolerance) {
    double[] goals = ConjugateGradients.scaledSquares(sums, inverseDiagonal, kernel.lanes());
    Arrays.setAll(
        goals, lane -> tolerance * Math.sqrt(goals[lane]) + 1e-13 * Math.sqrt(squares[lane]));
    return ConjugateGradients.solve(
            block -> times(kernel, block), inverseDiagonal, sums, goals, MOST_STEPS)
        .orElseThrow(
            () ->
                new NumericalFailure(
                    "the fixed effects did not converge in "
                        + Text.count(MOST_STEPS, "step")
                        + ", as their levels are barely connected"));
  }
}
