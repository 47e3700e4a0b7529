package dev.spscore.likelihood;

import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The neighbours' regressors WX, as further columns beside a fit's basis Q.
 *
 * @param regressors the basis of X
 * @param varying the columns of X that are lagged
 * @param extended the basis of Q and then of those columns' lags, on the rows that a {@link Fitter}
 *     works with
 * @param radius W's largest eigenvalue, which is one if its rows are scaled
 */
public record Context(Basis regressors, int[] varying, Basis extended, double radius) {
  /** What reports call {@link #size}. */
  public static final String SIZE = "context";

  /**
   * Below this share of its regressor, what is new in a lag may be the rounding of the data or of
   * sums.
   */
  public static final double ALIASED = 1e-5;

  /** The context for the basis Q. {@code lag} applies W to a column on Q's rows. */
  static Context of(BlockDesign design, Basis q, UnaryOperator<double[]> lag, Interval admissible) {
    double radius = 1 / admissible.upper();
    Basis regressors = design.basis();
    int[] varying = design.varying();
    int rank = q.rank();
    Basis extended = new Basis(q.rows(), q.columns(), Matrices.identity(rank), Indices.upTo(rank));
    for (int j : varying) {
      double[] column = regressors.coordinatesOf(j);
      // The last coordinate is free of the column's mean, which may be large.
      extended =
          extended.with(lag.apply(q.combine(column)), j, ALIASED * radius * Math.abs(column[j]));
    }
    return new Context(regressors, varying, extended, radius);
  }

  /** How many lags add something to the regressors. */
  public int rank() {
    return extended.rank() - regressors.rank();
  }

  /**
   * For each lag that adds something, the coordinates in Q of the regressor that it is the lag of.
   */
  double[][] lagged() {
    return Vectors.columns(
        rank(), j -> regressors.coordinatesOf(extended.kept()[regressors.rank() + j]));
  }

  /** The coordinates of Xβ in Q, for a fit with these lags. */
  public double[] own(ModelFit fit) {
    return Arrays.copyOf(extended.coefficients(fit.coordinates()), regressors.rank());
  }

  /** The coordinates of Xθ in Q, for the lags' coefficients θ. */
  public double[] ofNeighbours(ModelFit fit) {
    double[] all = extended.coefficients(fit.coordinates());
    return Vectors.combine(
        lagged(), Arrays.copyOfRange(all, regressors.rank(), all.length), regressors.rank());
  }

  /**
   * How much the neighbours' regressors weigh beside a unit's own: the standard deviation of Xθ
   * over that of Xβ.
   */
  public double size(ModelFit fit) {
    return radius * spread(ofNeighbours(fit)) / spread(own(fit));
  }

  private double spread(double[] coordinates) {
    return Vectors.norm(Vectors.pick(coordinates, varying));
  }
}
