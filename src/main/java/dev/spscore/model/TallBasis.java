package dev.spscore.model;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.PerBlock;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The factorization X = ZR, from sums over blocks, where each column of Z is zero or else
 * orthonormal to the others. Normal equations alone would lose half the digits, so the Cholesky
 * factor of the cross-products is divided out again and again until nothing is left to correct. One
 * pass suffices unless X's columns are nearly dependent.
 *
 * @param small the columns of R, which have the lengths and angles of X's
 */
public record TallBasis(PerBlock<double[][]> z, double[][] small) {
  public static final String NEARLY_DEPENDENT =
      "the regressors are too nearly dependent to be told apart";
  private static final int MOST_PASSES = 10;

  /** Below this share of its square, what is new in a column is lost in the cross-products. */
  private static final double RESOLVED = 1e-8;

  /**
   * A pass leaves Z's columns orthogonal to about 1e-16 divided by the share of a column's square
   * that is new. Above this share, no further pass is needed.
   */
  private static final double DISTINCT = 1e-2;

  /** Factors the columns, which must not be far from one in size. */
  public static TallBasis of(Blocks blocks, List<Field> columns) {
    int width = columns.size();
    TallBasis basis =
        new TallBasis(new PerBlock<>(block -> block.values(columns)), Matrices.identity(width));
    double[] lengths = new double[width];
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      PerBlock<double[][]> before = basis.z;
      double[][] gram = blocks.gram(before::on).get();
      if (pass == 0) {
        Arrays.setAll(lengths, j -> Math.sqrt(gram[j][j]));
      }
      double[][] factor = new double[width][width];
      boolean settled = basis.factor(gram, lengths, factor);
      basis =
          new TallBasis(
              new PerBlock<>(block -> divide(before.on(block), factor)),
              Vectors.map(basis.small, column -> Vectors.combine(factor, column, width)));
      if (settled) {
        return basis;
      }
    }
    throw new NumericalFailure(NEARLY_DEPENDENT);
  }

  /**
   * Fills {@code factor} with the columns of the upper Cholesky triangle, from the lower triangle
   * of the cross-products. True if each column was far from the span of those before it.
   */
  private boolean factor(double[][] gram, double[] lengths, double[][] factor) {
    boolean settled = true;
    boolean[] resolved = new boolean[gram.length];
    for (int j = 0; j < gram.length; j++) {
      int column = j;
      double length = Math.sqrt(gram[j][j]);
      if (IntStream.range(0, gram.length)
          .allMatch(l -> Math.abs(small[l][column]) * length <= 1e-16 * lengths[l])) {
        continue;
      }
      for (int i = 0; i < j; i++) {
        factor[j][i] =
            resolved[i] ? (gram[j][i] - Vectors.dot(factor[i], factor[j], i)) / factor[i][i] : 0;
      }
      double fresh = gram[j][j] - Vectors.dot(factor[j], factor[j], j);
      resolved[j] = fresh > RESOLVED * gram[j][j];
      factor[j][j] = resolved[j] ? Math.sqrt(fresh) : length;
      settled &= fresh > DISTINCT * gram[j][j];
    }
    return settled;
  }

  private static double[][] divide(double[][] columns, double[][] factor) {
    double[][] result = new double[columns.length][];
    for (int j = 0; j < columns.length; j++) {
      double inverse = factor[j][j] == 0 ? 0 : 1 / factor[j][j];
      result[j] = Vectors.times(inverse, columns[j]);
      for (int i = 0; i < j; i++) {
        Vectors.addScaled(result[j], -inverse * factor[j][i], result[i]);
      }
    }
    return result;
  }

  /** Zc, for the coordinates c. */
  public Field combination(double[] coordinates) {
    PerBlock<double[][]> columns = z;
    return new Field(block -> Vectors.combine(columns.on(block), coordinates, block.rows()));
  }
}
