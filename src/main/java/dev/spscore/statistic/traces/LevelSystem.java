package dev.spscore.statistic.traces;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;

/**
 * B = N∘N − 2N∘QQ', the part of M∘M that lies within one block's levels. With a the level's dummy
 * at unit length and h the leverages, B is diag(1 − 2a² − 2h) + UU' in each level, where U has the
 * columns a² and √2·a∘q. Woodbury's identity solves the system.
 */
final class LevelSystem {
  /** A diagonal entry nearer to zero than this would cost digits. */
  private static final double LEAST_DIAGONAL = 0.05;

  private final int[] levelOfRow;
  private final double[] inverse;
  private final double[][] u;

  /**
   * I + U'DU for the inverse diagonal D, after elimination; an array over the levels for each
   * entry.
   */
  private final double[][][] small;

  private boolean exact = true;

  LevelSystem(LevelMeans means, double[][] q, int own) {
    levelOfRow = means.levelOfRow();
    double[] a = means.rank() == 0 ? new double[own] : means.basis().rows().values();
    double[] squares = Vectors.product(a, a);
    inverse = Vectors.lessSquares(new double[means.rows()], q);
    for (int row = 0; row < own; row++) {
      double kept = 1 - squares[row];
      double diagonal = 2 * kept - 1;
      if (diagonal < 0.2) {
        // The two equations of a level with two rows are one, which has this diagonal. A row alone
        // in its level has no equation.
        exact &= !means.isWeighted();
        diagonal = 2 * kept * kept;
        squares[row] = 0;
      }
      diagonal += 2 * inverse[row];
      exact &= diagonal >= LEAST_DIAGONAL || kept == 0;
      inverse[row] = diagonal > 0 && kept > 0 ? 1 / diagonal : 0;
    }
    double[] scaled = Vectors.times(Math.sqrt(2), a);
    u =
        means.rank() == 0
            ? new double[0][]
            : Vectors.append(Vectors.map(q, column -> Vectors.product(scaled, column)), squares);
    small = new double[u.length][u.length][];
    for (int i = 0; i < u.length; i++) {
      double[] weighted = Vectors.product(u[i], inverse);
      for (int j = 0; j <= i; j++) {
        small[i][j] = Vectors.dotsByCode(levelOfRow, means.rank(), weighted, u[j]);
      }
      Vectors.addScaled(small[i][i], 1, Vectors.filled(means.rank(), 1));
    }
    for (int j = 0; j < u.length; j++) {
      for (int i = j + 1; i < u.length; i++) {
        for (int l = j + 1; l <= i; l++) {
          eliminate(small[i][l], small[i][j], small[l][j], small[j][j]);
        }
      }
    }
  }

  /** False if B had to be changed to be solved, as when some row is fitted almost exactly. */
  boolean isExact() {
    return exact;
  }

  private static void eliminate(double[] target, double[] first, double[] second, double[] pivot) {
    for (int level = 0; level < target.length; level++) {
      target[level] -= first[level] * second[level] / pivot[level];
    }
  }

  /** B⁻¹x, on the block's own rows. */
  double[] solve(double[] x) {
    double[] y = Vectors.product(inverse, x);
    double[][] sums =
        Vectors.map(u, column -> Vectors.dotsByCode(levelOfRow, small[0][0].length, column, y));
    for (int j = 0; j < u.length; j++) {
      for (int i = j + 1; i < u.length; i++) {
        eliminate(sums[i], small[i][j], sums[j], small[j][j]);
      }
    }
    for (int j = u.length - 1; j >= 0; j--) {
      double[] own = sums[j];
      for (int i = j + 1; i < u.length; i++) {
        Vectors.addScaled(own, -1, Vectors.product(small[i][j], sums[i]));
      }
      double[] pivot = small[j][j];
      Arrays.setAll(own, level -> own[level] / pivot[level]);
      double[] column = u[j];
      for (int row = 0; row < levelOfRow.length; row++) {
        y[row] -= inverse[row] * column[row] * own[levelOfRow[row]];
      }
    }
    return y;
  }
}
