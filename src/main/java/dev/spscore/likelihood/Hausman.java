package dev.spscore.likelihood;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.LinearMap;
import dev.spscore.numeric.Vectors;
import java.util.Arrays;

/**
 * Compares least squares with the error model's fit (Pace and LeSage 2008). Both estimate β if that
 * model is right.
 *
 * <p>The usual form subtracts two covariances that agree up to ρ². With B = I − ρW, it equals what
 * W'B'⁻¹X + WX explains of the fit's errors beyond BX, over σ², and there nothing cancels.
 *
 * @param directions orthonormal columns that span what W'B'⁻¹X + WX adds to BX
 */
public record Hausman(double[][] directions, ModelFit fit) {
  public static final String NAME = "hausman-error";
  public static final String NOTHING_TO_COMPARE =
      "least squares and the error model always give the same coefficients with these regressors and weights";

  /**
   * The columns of Q in which the two fits can differ. A constant is not among them if W is
   * symmetric and its rows are scaled.
   */
  static int[] comparable(AutoregressiveSearch search) {
    LinearMap weights = search.errorFilter.operator();
    double anyParameter = 0.37 * search.errorFilter.admissible().upper();
    Basis span = search.basis;
    for (int j = 0; j < search.basis.rank(); j++) {
      span =
          span.with(
              weights.filterTransposed(
                  anyParameter, weights.filter(anyParameter, search.basis.columns()[j])),
              j,
              1e-6);
    }
    return Arrays.copyOfRange(span.kept(), search.basis.rank(), span.rank());
  }

  public static int degreesOfFreedom(Models models) {
    return AutoregressiveSearch.of(models).comparable.get().length;
  }

  static Hausman of(AutoregressiveSearch search, ModelFit fit) {
    AutoregressiveFilter filter = search.errorFilter;
    LinearMap weights = filter.operator();
    double[][] q = search.basis.columns();
    Basis filtered =
        Basis.of(
            search.basis.rows(), Vectors.map(q, column -> weights.filter(fit.error(), column)));
    double[][] added =
        Vectors.columns(
            search.comparable.get(),
            j ->
                Vectors.plus(
                    weights.transposeTimes(filter.solveTransposed(fit.error(), q[j])),
                    1,
                    weights.times(q[j])));
    double[][] all = filtered.extendedBy(added).columns();
    return new Hausman(Arrays.copyOfRange(all, filtered.rank(), all.length), fit);
  }

  /** The χ² statistic; NaN if there is nothing to compare. */
  public double statistic() {
    return directions.length == 0
        ? Double.NaN
        : Vectors.squaredNorm(Vectors.dots(directions, fit.residuals())) / fit.variance();
  }

  /**
   * Whether the errors are clearly larger on the rows that the test weighs most. The fit must be on
   * the data's rows.
   */
  public boolean meetsUnequalVariances() {
    int rows = fit.residuals().length;
    double[] emphasis =
        Vectors.centred(Vectors.times(-1, Vectors.lessSquares(new double[rows], directions)));
    double[] spread = Vectors.centred(Vectors.product(fit.residuals(), fit.residuals()));
    double excess = Vectors.dot(emphasis, spread);
    return excess > 0.17 * directions.length * fit.variance()
        && excess > 2 * Vectors.norm(emphasis) * Vectors.norm(spread) / Math.sqrt(rows);
  }
}
