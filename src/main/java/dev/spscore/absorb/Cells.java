package dev.spscore.absorb;

import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.SymmetricParts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A shortcut to {@link UnitForm} for groups, when each row is a unit. E is then a diagonal δ, and
 * within a cell, the rows that share a level and a group, U, f and y all lie in the plane of v and
 * δ∘v. Two units for each cell, the axes of that plane, stand for all its rows.
 */
final class Cells implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] cellOfRow;
  private final int[] someRow;
  private final RectangularRows levels;
  private final RectangularRows groups;
  private final double[] diagonal;

  private Cells(int[] cellOfRow, RectangularRows levels, SymmetricParts parts) {
    this.cellOfRow = cellOfRow;
    this.levels = levels;
    someRow = Indices.inverse(cellOfRow, Indices.range(cellOfRow));
    groups = parts.factor();
    diagonal = parts.links().rows().values();
  }

  /**
   * Empty if links are listed, if there are no levels, if cells hold too few rows to gain, or if
   * case weights differ in one.
   */
  static Optional<Cells> of(RectangularRows levels, SymmetricParts parts) {
    if (levels.width() == 0 || parts.factor().width() == 0) {
      return Optional.empty();
    }
    int[] cellOfRow = Indices.pairs(levels.rows().columns(), parts.factor().rows().columns());
    double[] entries = levels.rows().values();
    return Optional.of(cellOfRow)
        .filter(codes -> 3L * Indices.range(codes) <= codes.length)
        .map(codes -> new Cells(codes, levels, parts))
        .filter(
            cells ->
                IntStream.range(0, cellOfRow.length)
                    .allMatch(row -> entries[row] == entries[cells.someRow[cellOfRow[row]]]));
  }

  UnitForm.Pieces axes(double[] v) {
    int cells = someRow.length;
    double[] squares = new double[cells];
    double[] mean = new double[cells];
    for (int i = 0; i < v.length; i++) {
      squares[cellOfRow[i]] += v[i] * v[i];
      mean[cellOfRow[i]] += v[i] * v[i] * diagonal[i];
    }
    Arrays.setAll(mean, cell -> squares[cell] > 0 ? mean[cell] / squares[cell] : 0);
    double[] spread = new double[cells];
    double[] e = new double[4 * cells];
    double rest = 0;
    for (int i = 0; i < v.length; i++) {
      int cell = cellOfRow[i];
      double square = v[i] * v[i];
      double centred = diagonal[i] - mean[cell];
      spread[cell] += square * centred * centred;
      e[4 * cell] += square * square * diagonal[i];
      e[4 * cell + 1] += square * square * diagonal[i] * centred;
      rest += square * square * diagonal[i] * diagonal[i];
    }
    double[] along = new double[2 * cells];
    double[] lagged = new double[2 * cells];
    for (int cell = 0; cell < cells; cell++) {
      along[2 * cell] = Math.sqrt(squares[cell]);
      lagged[2 * cell] = mean[cell] * along[2 * cell];
      lagged[2 * cell + 1] = Math.sqrt(spread[cell]);
      e[4 * cell] = squares[cell] > 0 ? e[4 * cell] / squares[cell] : 0;
      e[4 * cell + 1] =
          spread[cell] > 0 ? e[4 * cell + 1] / (along[2 * cell] * lagged[2 * cell + 1]) : 0;
      e[4 * cell + 2] = e[4 * cell + 1];
    }
    RectangularRows blocks =
        new RectangularRows(
            2 * cells,
            IntStream.rangeClosed(0, 2 * cells).map(axis -> 2 * axis).toArray(),
            IntStream.range(0, e.length).map(at -> at / 4 * 2 + at % 2).toArray(),
            e);
    return new UnitForm.Pieces(
        blocks.knownSymmetric(),
        onAxes(groups, along),
        onAxes(levels, along),
        onAxes(levels, lagged),
        rest - Vectors.squaredNorm(e));
  }

  private RectangularRows onAxes(RectangularRows indicators, double[] lengths) {
    int[] rows = IntStream.range(0, lengths.length).map(axis -> someRow[axis / 2]).toArray();
    SparseRows entries = indicators.rows();
    return RectangularRows.indicators(
        Indices.lookUp(entries.columns(), rows),
        indicators.width(),
        Vectors.product(Vectors.pick(entries.values(), rows), lengths));
  }

  /** C's diagonal on the rows from that on the axes, if v is all ones and δ the same in a cell. */
  double[] rowDiagonal(double[] onAxes) {
    int[] sizes = Indices.counts(cellOfRow);
    double[] result = new double[cellOfRow.length];
    Arrays.setAll(
        result, i -> diagonal[i] + (onAxes[2 * cellOfRow[i]] - diagonal[i]) / sizes[cellOfRow[i]]);
    return result;
  }
}
