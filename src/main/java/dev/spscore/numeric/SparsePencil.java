package dev.spscore.numeric;

import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.ColumnCounts_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * The matrices c₀I + c₁M₁ + c₂M₂ + … for fixed sparse symmetric Mᵢ, ordered once for any number of
 * Cholesky factorizations.
 */
public final class SparsePencil implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double MOST_PRODUCT_TERMS = 4e7;

  private final int[] position;
  private final SparseRows pattern;
  private final double[][] terms;
  private final double work;

  private SparsePencil(List<SparseRows> matrices) {
    SparseRows union = matrices.stream().reduce(SparseRows::plus).orElseThrow();
    position = NestedDissection.positions(union);
    int[] rows = union.rowIndices();
    int[] columns = union.columns().clone();
    for (int p = 0; p < rows.length; p++) {
      columns[p] = position[columns[p]];
      rows[p] = columns[p] <= position[rows[p]] ? position[rows[p]] : -1;
    }
    SparseRows zeros = union.withValues(new double[rows.length]);
    List<SparseRows> aligned =
        matrices.stream()
            .map(
                m ->
                    SparseRows.of(union.size(), rows, columns, zeros.plus(m).values(), rows.length))
            .toList();
    pattern = aligned.get(0);
    terms = aligned.stream().map(SparseRows::values).toArray(double[][]::new);
    work = countWork(asColumns(pattern));
  }

  /** I + c·S, for a symmetric S. */
  public static SparsePencil ofSymmetric(SparseRows matrix) {
    return new SparsePencil(List.of(SparseRows.identity(matrix.size()), matrix));
  }

  /** The combinations of I, W + W' and W'W; empty when W'W alone would be too dense. */
  public static Optional<SparsePencil> ofSquares(SparseRows w, SparseRows transposed) {
    if (w.pairsInRows() > MOST_PRODUCT_TERMS) {
      return Optional.empty();
    }
    DMatrixSparseCSC product = CommonOps_DSCC.mult(asColumns(w), asColumns(transposed), null);
    SparseRows square =
        new SparseRows(
                Arrays.copyOf(product.col_idx, w.size() + 1), product.nz_rows, product.nz_values)
            .transposed();
    return Optional.of(
        new SparsePencil(List.of(SparseRows.identity(w.size()), w.plus(transposed), square)));
  }

  // Rows read as columns: the transpose.
  private static DMatrixSparseCSC asColumns(SparseRows rows) {
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(rows.size(), rows.size(), 0);
    matrix.col_idx = rows.start();
    matrix.nz_rows = rows.columns();
    matrix.nz_values = rows.values();
    matrix.nz_length = rows.entries();
    return matrix;
  }

  private static double countWork(DMatrixSparseCSC upper) {
    int n = upper.numCols;
    int[] parent = new int[n];
    int[] postorder = new int[n];
    int[] counts = new int[n];
    TriangularSolver_DSCC.eliminationTree(upper, false, parent, null);
    TriangularSolver_DSCC.postorder(parent, n, postorder, null);
    new ColumnCounts_DSCC(false).process(upper, parent, postorder, counts);
    return Arrays.stream(counts).mapToDouble(count -> 0.5 * count * count).sum();
  }

  /** The multiplications in one factorization. */
  public double work() {
    return work;
  }

  /** Space for one thread's factorizations. */
  public Factorization newFactorization() {
    return new Factorization();
  }

  /** Holds the Cholesky factor of one member of the pencil at a time. */
  public final class Factorization {
    private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    private final DMatrixSparseCSC upper =
        asColumns(pattern.withValues(new double[pattern.entries()]));

    private Factorization() {}

    /** Factors the member with those coefficients, and returns its log-determinant. */
    public double factor(double... coefficients) {
      Arrays.fill(upper.nz_values, 0);
      for (int t = 0; t < terms.length; t++) {
        Vectors.addScaled(upper.nz_values, coefficients[t], terms[t]);
      }
      if (!cholesky.decompose(upper)) {
        throw new NumericalFailure("a covariance matrix is singular to rounding");
      }
      cholesky.setStructureLocked(true);
      DMatrixSparseCSC lower = cholesky.getL();
      double[] logs = new double[position.length];
      Arrays.setAll(logs, i -> Math.log(lower.nz_values[lower.col_idx[i]]));
      return 2 * Vectors.sum(logs);
    }

    /** Solves with the member last factored. */
    public double[] solve(double[] b) {
      double[] x = new double[b.length];
      for (int i = 0; i < b.length; i++) {
        x[position[i]] = b[i];
      }
      TriangularSolver_DSCC.solveL(cholesky.getL(), x);
      TriangularSolver_DSCC.solveTranL(cholesky.getL(), x);
      return Vectors.pick(x, position);
    }
  }
}
