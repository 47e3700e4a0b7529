package dev.spscore.statistic.traces;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What units that are scattered over blocks add to a {@link BlockForm}, where groups lie within
 * levels. A block's Z'AZ is a diagonal d, plus ff' for each group, less pz' + zp' for each level.
 * Two blocks' parts overlap only in the units that have rows in both.
 */
final class ScatteredUnits {
  // The positions of the values that describe a row. A pair of rows has the first row's values, and
  // then the second's.
  private static final int BLOCK = 0;
  private static final int GROUP = 1;
  private static final int LEVEL = 2;
  private static final int F = 3;
  private static final int P = 4;
  private static final int Z = 5;
  private static final int WIDTH = 6;

  private ScatteredUnits() {}

  private record Excess(double squares) {}

  /**
   * One block's Z'AZ.
   *
   * @param v the entries of Z
   * @param diagonal the diagonal of Z'AZ
   */
  record Own(LevelMeans means, GroupWeights groups, double[] delta, double[] v, double[] diagonal) {
    /**
     * The values that describe each row, from BLOCK to Z. In a level with the unit vector a, A is S
     * − ay' − ya', for S = W + W' + Δ and y = Sa − (a'Sa/2)a.
     */
    private double[][] rows(int block) {
      boolean none = means.rank() == 0;
      int[] levels = none ? new int[v.length] : means.levelOfRow();
      double[] a = none ? new double[v.length] : means.basis().rows().values();
      double[] product = Vectors.plus(groups.symmetricTimes(a), 1, Vectors.product(delta, a));
      double[] along = Vectors.dotsByCode(levels, Indices.range(levels), a, product);
      double[] links = groups.linkWeightOfRow();
      return new double[][] {
        Vectors.filled(v.length, block),
        Vectors.of(groups.membership(), group -> group),
        Vectors.of(levels, level -> level),
        Vectors.of(v.length, row -> v[row] * Math.sqrt(2 * links[row])),
        Vectors.product(v, a),
        Vectors.of(v.length, row -> v[row] * (product[row] - along[levels[row]] * a[row] / 2))
      };
    }

    /** For each unit: its entry t on the whole diagonal of Z'AZ, its entry of d, and 2td − d². */
    private double[][] diagonals(Block block) {
      double[] links = groups.linkWeightOfRow();
      double[] d =
          block.byUnit(
              Vectors.of(v.length, row -> v[row] * v[row] * (delta[row] - 2 * links[row])));
      return new double[][] {diagonal, d, withDiagonal(diagonal, d)};
    }
  }

  private static double[] withDiagonal(double[] whole, double[] d) {
    return Vectors.of(d.length, unit -> d[unit] * (2 * whole[unit] - d[unit]));
  }

  /**
   * ‖Z'AZ‖², less the squared norms of the blocks' own parts. {@code rowsOfUnit} counts the rows of
   * each row's unit.
   */
  static Later<Double> excess(Blocks blocks, PerBlock<Own> own, Field rowsOfUnit) {
    PerBlock.Recipe<Keyed> movers =
        block -> {
          int[] present = Indices.counts(block.units());
          double[] all = rowsOfUnit.on(block);
          return new Keyed(block.ids(), own.on(block).rows(block.number()))
              .pick(Indices.where(block.own(), row -> all[row] > present[block.units()[row]]));
        };
    Later<Excess> ofPairs =
        blocks.askByKey(
            Excess.class, movers, List.of(ScatteredUnits::pairs), ScatteredUnits::overlap);
    Later<Excess> ofDiagonals =
        blocks.askOfUnits(
            Excess.class,
            block -> own.on(block).diagonals(block),
            totals ->
                new Excess(
                    Vectors.sum(Vectors.plus(withDiagonal(totals[0], totals[1]), -1, totals[2]))));
    return ofPairs.and(ofDiagonals, (pairs, diagonals) -> pairs.squares + diagonals.squares);
  }

  /**
   * The pairs of a unit's rows that lie in different blocks, keyed by the pair of the blocks'
   * numbers.
   */
  private static Keyed pairs(Keyed rows) {
    int[] units = Labels.codes(rows.keys());
    int[] order = Indices.sortedBy(units);
    double[] blocks = rows.values()[BLOCK];
    IntStream.Builder earlier = IntStream.builder();
    IntStream.Builder later = IntStream.builder();
    for (int at = 0; at < order.length; at++) {
      // A bucket has its entries in the order of their blocks.
      for (int next = at + 1;
          next < order.length && units[order[next]] == units[order[at]];
          next++) {
        if (blocks[order[next]] > blocks[order[at]]) {
          earlier.add(order[at]);
          later.add(order[next]);
        }
      }
    }
    double[][] first = rows.pick(earlier.build().toArray()).values();
    double[][] second = rows.pick(later.build().toArray()).values();
    return new Keyed(
        Indices.longs(
            first[BLOCK].length,
            at -> (long) first[BLOCK][at] << Integer.SIZE | (long) second[BLOCK][at]),
        Vectors.append(first, second));
  }

  /** Twice the inner products of two blocks' parts of Z'AZ, without their diagonals d. */
  private static Excess overlap(Keyed pairs) {
    Cells groups = Cells.of(pairs, GROUP, GROUP);
    Cells levels = Cells.of(pairs, LEVEL, LEVEL);
    Cells groupFirst = Cells.of(pairs, GROUP, LEVEL);
    Cells levelFirst = Cells.of(pairs, LEVEL, GROUP);
    double mixed =
        Vectors.dot(groupFirst.sums(F, P), groupFirst.sums(F, Z))
            + Vectors.dot(levelFirst.sums(P, F), levelFirst.sums(Z, F));
    double ofLevels =
        Vectors.dot(levels.sums(P, P), levels.sums(Z, Z))
            + Vectors.dot(levels.sums(P, Z), levels.sums(Z, P));
    return new Excess(2 * (Vectors.squaredNorm(groups.sums(F, F)) - 2 * mixed + 2 * ofLevels));
  }

  /** The pairs of rows, grouped by a group or level of the first row and one of the second. */
  private record Cells(double[][] values, int[] codes) {
    static Cells of(Keyed pairs, int ofFirst, int ofSecond) {
      double[][] values = pairs.values();
      int[] first = Indices.of(pairs.size(), at -> (int) values[ofFirst][at]);
      int[] second = Indices.of(pairs.size(), at -> (int) values[WIDTH + ofSecond][at]);
      return new Cells(
          values, Indices.pairs(Indices.pairs(Labels.codes(pairs.keys()), first), second));
    }

    double[] sums(int ofFirst, int ofSecond) {
      return Vectors.dotsByCode(
          codes, Indices.range(codes), values[ofFirst], values[WIDTH + ofSecond]);
    }
  }
}
