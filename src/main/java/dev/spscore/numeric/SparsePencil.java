package dev.spscore.numeric;

import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.ColumnCounts_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * The matrices c₀I + c₁M₁ + c₂M₂ + … for fixed sparse symmetric Mᵢ, ordered once for any number of
 * Cholesky factorizations. Each choice of the coefficients is a member of this pencil.
 */
public final class SparsePencil implements Serializable {
  private static final double MOST_PRODUCT_TERMS = 4e7;

  private final int[] position;
  private final SparseRows pattern;
  private final double[][] terms;
  private final int[] parent;
  private final int[] counts;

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
        Lists.map(
            matrices,
            m -> SparseRows.of(union.size(), rows, columns, zeros.plus(m).values(), rows.length));
    pattern = aligned.get(0);
    terms = Vectors.columns(aligned, SparseRows::values);
    int n = pattern.size();
    int[] postorder = new int[n];
    parent = new int[n];
    counts = new int[n];
    TriangularSolver_DSCC.eliminationTree(asColumns(pattern), false, parent, null);
    TriangularSolver_DSCC.postorder(parent, n, postorder, null);
    new ColumnCounts_DSCC(false).process(asColumns(pattern), parent, postorder, counts);
  }

  /** The pencil I + c·S, for a symmetric S. */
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

  /**
   * The pencil [I, cW; cW', −I], whose determinant is that of I + c²WW'. It stays sparse where a
   * unit that everyone names makes WW' dense. Only {@link #indefinite} can factor it.
   */
  public static SparsePencil ofAugmented(SparseRows w) {
    int n = w.size();
    double[] signs = Vectors.of(2 * n, i -> i < n ? 1 : -1);
    SparseRows upper =
        SparseRows.of(
            2 * n, w.rowIndices(), Indices.of(w.columns(), j -> n + j), w.values(), w.entries());
    return new SparsePencil(
        List.of(SparseRows.identity(2 * n).withValues(signs), upper.plus(upper.transposed())));
  }

  /** A factored member: its log-determinant, and the solver of its systems. */
  public record Factored(double logDeterminant, UnaryOperator<double[]> solver) {}

  /** Factors the member with the given coefficients, which must be a quasi-definite matrix. */
  public Factored indefinite(double... coefficients) {
    SparseLdl factor =
        new SparseLdl(
            pattern.withValues(Vectors.combine(terms, coefficients, pattern.entries())),
            parent,
            counts);
    return new Factored(factor.logDeterminant(), b -> solveOrdered(b, factor::solveInPlace));
  }

  private double[] solveOrdered(double[] b, Consumer<double[]> inPlace) {
    double[] x = new double[b.length];
    for (int i = 0; i < b.length; i++) {
      x[position[i]] = b[i];
    }
    inPlace.accept(x);
    return Vectors.pick(x, position);
  }

  // Reads the rows as EJML's columns, which gives the transpose.
  private static DMatrixSparseCSC asColumns(SparseRows rows) {
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(rows.size(), rows.size(), 0);
    matrix.col_idx = rows.start();
    matrix.nz_rows = rows.columns();
    matrix.nz_values = rows.values();
    matrix.nz_length = rows.entries();
    return matrix;
  }

  /** The number of multiplications in one factorization. */
  public double work() {
    return Arrays.stream(counts).mapToDouble(count -> 0.5 * count * count).sum();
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

    /** Factors the member with the given coefficients, and returns its log-determinant. */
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
      double[] logs = Vectors.of(position.length, i -> Math.log(lower.nz_values[lower.col_idx[i]]));
      return 2 * Vectors.sum(logs);
    }

    /** Solves with the member last factored. */
    public double[] solve(double[] b) {
      return solveOrdered(
          b,
          x -> {
            TriangularSolver_DSCC.solveL(cholesky.getL(), x);
            TriangularSolver_DSCC.solveTranL(cholesky.getL(), x);
          });
    }
  }
}
