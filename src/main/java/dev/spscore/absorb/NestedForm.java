package dev.spscore.absorb;

import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.SymmetricParts;
import java.io.Serializable;
import java.util.Optional;

/**
 * A shortcut to {@link UnitForm} when each row is a unit, and S = W + W' + Δ joins no two levels.
 * With d a level's dummy at unit length, NSN is then S − dz' − zd' in each level, for z = Sd −
 * (d'Sd)d/2.
 */
final class NestedForm implements Serializable {
  private static final long serialVersionUID = 1;
  private final RectangularRows links;
  private final Indicators groups;
  private final Indicators levels;
  private final double[] z;

  /** A matrix with one entry in each row, or with no columns. */
  private record Indicators(int width, int[] codes, double[] entries) implements Serializable {
    static Indicators of(RectangularRows matrix) {
      return new Indicators(matrix.width(), matrix.rows().columns(), matrix.rows().values());
    }

    /** Each column's sum of a·b over its rows. */
    double[] sums(double[] a, double[] b) {
      double[] sums = new double[width];
      for (int row = 0; row < codes.length; ) {
        int code = codes[row];
        double sum = 0;
        for (; row < codes.length && codes[row] == code; row++) {
          sum += a[row] * b[row];
        }
        sums[code] += sum;
      }
      return sums;
    }

    /** Adds factor·AA'x to the target. */
    void addProjection(double factor, double[] x, double[] target) {
      double[] sums = sums(entries, x);
      for (int row = 0; row < codes.length; row++) {
        target[row] += factor * entries[row] * sums[codes[row]];
      }
    }
  }

  private NestedForm(RectangularRows levels, SymmetricParts parts) {
    links = parts.links();
    groups = Indicators.of(parts.factor());
    this.levels = Indicators.of(levels);
    z = levels.width() == 0 ? new double[0] : times(this.levels.entries);
    this.levels.addProjection(-0.5, z, z);
  }

  /** Empty if there are levels, and the weights are not groups within them. */
  static Optional<NestedForm> of(RectangularRows levels, SymmetricParts parts) {
    boolean nested =
        levels.width() == 0
            || (parts.factor().width() > 0
                && Indices.nests(parts.factor().rows().columns(), levels.rows().columns()));
    return nested ? Optional.of(new NestedForm(levels, parts)) : Optional.empty();
  }

  private double[] times(double[] x) {
    double[] product = links.times(x);
    groups.addProjection(1, x, product);
    return product;
  }

  /** The diagonal of VNSNV, for V = diag v. */
  double[] diagonal(double[] v) {
    double[] diagonal = links.diagonal();
    for (int row = 0; row < groups.codes.length; row++) {
      diagonal[row] += groups.entries[row] * groups.entries[row];
    }
    for (int row = 0; row < z.length; row++) {
      diagonal[row] -= 2 * levels.entries[row] * z[row];
    }
    return Vectors.product(diagonal, Vectors.product(v, v));
  }

  /** The sum of the squares of its entries. */
  double squaredNorm(double[] v) {
    double[] s = Vectors.product(v, v);
    SparseRows entries = links.rows();
    double[] byRow = new double[s.length];
    for (int row = 0; row < s.length; row++) {
      for (int p = entries.start()[row]; p < entries.start()[row + 1]; p++) {
        byRow[row] += entries.values()[p] * entries.values()[p] * s[entries.columns()[p]];
      }
    }
    double squares = Vectors.dot(s, byRow);
    if (groups.width > 0) {
      // Beside groups, the links are a diagonal.
      double[] sf = Vectors.product(s, groups.entries);
      squares +=
          Vectors.squaredNorm(groups.sums(sf, groups.entries))
              + 2 * Vectors.dot(sf, Vectors.product(sf, entries.values()));
    }
    if (levels.width > 0) {
      double[] sd = Vectors.product(s, levels.entries);
      double[] sz = Vectors.product(s, z);
      squares +=
          2 * Vectors.dot(levels.sums(sd, levels.entries), levels.sums(sz, z))
              + 2 * Vectors.squaredNorm(levels.sums(sd, z))
              - 4 * Vectors.dot(sz, times(sd));
    }
    return squares;
  }
}
