package dev.spscore.statistic.traces;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.UnitForm;
import dev.spscore.engine.Block;
import dev.spscore.io.Labels;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.SymmetricParts;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The part of Z'AZ in a block with ghosts, where A = N(W + W' + Δ)N, and Z has a column for each
 * unit.
 *
 * <p>An entry between the block's own rows and its ghosts is found in two blocks, so each takes it
 * at 1/√2. The rest of a ghost's unit and level has no links here, and counts only through a few
 * sums. Rows without links that have those sums stand in for that rest.
 */
final class GhostForm {
  static final int FACTS = 6;
  private static final int VALUE = 0;
  private static final int CELL_TOTAL = 1;
  private static final int LEVEL_SQUARES = 2;
  private static final int LEVEL = 3;
  private static final int INVERSE_SIZE = 4;
  private static final int ROOT = 5;

  private final IntStream.Builder levelOfRow = IntStream.builder();
  private final DoubleStream.Builder basisEntries = DoubleStream.builder();
  private final IntStream.Builder unitOfRow = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();

  private GhostForm() {}

  /**
   * What other shards need to know of this shard's rows: each row's entry in Z, its level, and its
   * case weight.
   */
  static double[][] facts(Block shard, LevelMeans means, int[] units, double[] v) {
    double[][] facts = new double[FACTS][shard.rows()];
    facts[VALUE] = v;
    if (means.rank() > 0) {
      int[] levels = means.levelOfRow();
      int[] cells = Indices.pairs(Arrays.copyOf(units, levels.length), levels);
      double[] roots = means.weighted(Vectors.filled(levels.length, 1));
      facts[ROOT] = Arrays.copyOf(roots, shard.rows());
      double[] totals = totals(cells, Vectors.product(roots, v));
      double[] squares =
          totals(
              Indices.lookUp(levels, Indices.inverse(cells, totals.length)),
              Vectors.product(totals, totals));
      for (int row = 0; row < levels.length; row++) {
        facts[CELL_TOTAL][row] = totals[cells[row]];
        facts[LEVEL_SQUARES][row] = squares[levels[row]];
        facts[LEVEL][row] = shard.number() * 0x1p24 + levels[row];
        facts[INVERSE_SIZE][row] = means.inverseSizes()[levels[row]];
      }
    }
    return facts;
  }

  private static double[] totals(int[] codes, double[] values) {
    double[] totals = new double[Indices.range(codes)];
    Kernels.PLAIN.addByCode(codes, codes.length, values, totals);
    return totals;
  }

  /**
   * The squared norm and the diagonal of the shard's part of Z'AZ. The diagonal is right on the
   * shard's own units even if the facts of its ghosts are missing.
   */
  static UnitForm.Sizes of(
      Block shard, LevelMeans means, double[] delta, int[] units, double[][] facts) {
    int own = shard.own();
    GhostForm rows = new GhostForm();
    int[] ghostLevels =
        Labels.codes(
            Arrays.stream(facts[LEVEL], own, shard.rows())
                .mapToLong(level -> (long) level)
                .toArray());
    for (int row = 0; row < shard.rows(); row++) {
      rows.add(
          means.rank() == 0
              ? 0
              : row < own ? means.levelOfRow()[row] : means.rank() + ghostLevels[row - own],
          facts[ROOT][row] * Math.sqrt(facts[INVERSE_SIZE][row]),
          units[row],
          facts[VALUE][row]);
    }
    if (means.rank() > 0) {
      rows.addStandIns(own, means.rank(), ghostLevels, units, facts);
    }
    int[] levels = rows.levelOfRow.build().toArray();
    int[] unitOfRow = rows.unitOfRow.build().toArray();
    RectangularRows basis =
        means.rank() == 0
            ? RectangularRows.empty(levels.length)
            : RectangularRows.indicators(
                levels, Indices.range(levels), rows.basisEntries.build().toArray());
    SymmetricParts parts =
        new SymmetricParts(
            RectangularRows.symmetric(
                undirected(shard, levels.length),
                Arrays.copyOf(Arrays.copyOf(delta, own), levels.length)),
            RectangularRows.empty(levels.length));
    return UnitForm.of(basis, parts)
        .over(
            Indices.range(unitOfRow) == unitOfRow.length ? new int[0] : unitOfRow,
            rows.values.build().toArray());
  }

  private void add(int level, double basisEntry, int unit, double value) {
    levelOfRow.add(level);
    basisEntries.add(basisEntry);
    unitOfRow.add(unit);
    values.add(value);
  }

  /**
   * Adds the stand-in rows: one for the rest of each ghost unit in each of its levels, and one for
   * the rest of each such level.
   */
  private void addStandIns(int own, int firstLevel, int[] levels, int[] units, double[][] facts) {
    int[] cells = Indices.pairs(Arrays.copyOfRange(units, own, units.length), levels);
    double[] present =
        totals(
            cells,
            Arrays.copyOfRange(Vectors.product(facts[ROOT], facts[VALUE]), own, units.length));
    double[] squares = new double[Indices.range(levels)];
    for (int ghost : Indices.inverse(cells, present.length)) {
      double total = facts[CELL_TOTAL][own + ghost];
      squares[levels[ghost]] += total * total;
      if (total != present[cells[ghost]]) {
        add(
            firstLevel + levels[ghost],
            Math.sqrt(facts[INVERSE_SIZE][own + ghost]),
            units[own + ghost],
            total - present[cells[ghost]]);
      }
    }
    int unit = Indices.range(units);
    for (int ghost : Indices.inverse(levels, squares.length)) {
      add(
          firstLevel + levels[ghost],
          Math.sqrt(facts[INVERSE_SIZE][own + ghost]),
          unit++,
          Math.sqrt(Math.max(0, facts[LEVEL_SQUARES][own + ghost] - squares[levels[ghost]])));
    }
  }

  private static SparseRows undirected(Block shard, int size) {
    SparseRows links = shard.neighbours().links();
    SparseRows both = links.plus(links.transposed());
    int[] rows = both.rowIndices();
    double[] values = new double[rows.length];
    Arrays.setAll(
        values,
        p ->
            both.values()[p]
                * (Math.max(rows[p], both.columns()[p]) < shard.own() ? 1 : Math.sqrt(0.5)));
    int[] start = Arrays.copyOf(both.start(), size + 1);
    Arrays.fill(start, both.size(), size + 1, rows.length);
    return new SparseRows(start, both.columns(), values);
  }
}
