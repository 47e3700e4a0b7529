package dev.spscore.robust;

import dev.spscore.model.LinearFit;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates with their covariance by the delta method. They move with some scores, whose covariance
 * is known.
 *
 * @param values β, λ and ρ
 * @param squares u'u, times the square of the response's scale
 * @param loadings for each score, how the values move with it
 */
public record Solution(
    double[] values, double squares, double[][] loadings, double[][] covariance) {
  /** The solution with λ and ρ taken as known, given the covariance of the fit's scores. */
  static Solution given(SmallFit fit, double lambda, double rho, double[][] covariance) {
    double[] beta = fit.coefficients();
    return new Solution(
        Matrices.flattened(beta, new double[] {lambda, rho}),
        fit.squares(),
        Vectors.map(fit.loadings(), each -> Arrays.copyOf(each, beta.length + 2)),
        covariance);
  }

  /**
   * The solution with λ and ρ estimated. ρ moves β by nothing on average.
   *
   * @param moves for each score of a spatial parameter, how λ and ρ move with it
   * @param covariance the covariance of the fit's scores, followed by those of the spatial
   *     parameters
   */
  static Solution estimated(
      FilteredRegression.Point point, double[][] moves, double[][] covariance) {
    Solution given = given(point.fit(), point.lambda(), point.rho(), covariance);
    double[][] more =
        Vectors.map(moves, move -> Matrices.flattened(Vectors.times(move[0], point.drift()), move));
    return new Solution(
        given.values, given.squares, Vectors.append(given.loadings, more), covariance);
  }

  /** This solution without the part that the given values of the scores account for. */
  Solution less(double[] scores) {
    return new Solution(
        Vectors.plus(values, -1, Vectors.combine(loadings, scores, values.length)),
        squares,
        loadings,
        covariance);
  }

  /** λ if {@code lag}, and otherwise ρ. */
  public double spatial(boolean lag) {
    return values[values.length - (lag ? 2 : 1)];
  }

  /** The coefficients under the regressors' names, and then λ and ρ if the model has them. */
  public LinearFit estimates(List<String> regressors, boolean lag, boolean error) {
    List<String> names = Lists.concat(regressors, List.of(LinearFit.LAG, LinearFit.ERROR));
    int k = regressors.size();
    int[] kept = Indices.where(k + 2, j -> j < k || (j == k ? lag : error));
    return new LinearFit(
        Lists.of(kept, names::get),
        Vectors.pick(values, kept),
        Vectors.columns(kept, j -> Vectors.row(loadings, j)),
        covariance);
  }
}
