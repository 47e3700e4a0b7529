package dev.spscore.likelihood;

import dev.spscore.model.LinearFit;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The inverse information of a fit, which gives its standard errors.
 *
 * @param coordinates the covariance of Xβ's coordinates, but for the outer product of {@code
 *     shared}
 * @param shared the part of the coordinates' error that moves with λ. It is kept apart, since a
 *     large mean makes it swamp the rest.
 * @param errors standard errors by the parameter's name in the output, with {@code variance} for
 *     σ²; NaN where a parameter is not identified
 * @param correlation the correlation of the estimates of λ and ρ; zero unless there are both
 * @param traceError a bound on the relative error of estimated traces; zero when they are exact
 */
public record Uncertainty(
    double[][] coordinates,
    double[] shared,
    Map<String, Double> errors,
    double correlation,
    double traceError) {
  public static final String LAG = "lag";
  public static final String ERROR = "error";
  public static final String EFFECT_ERROR = "effect_error";
  public static final String VARIANCE_RATIO = "variance_ratio";
  public static final String VARIANCE = "variance";

  public double error(String name) {
    return errors.getOrDefault(name, Double.NaN);
  }

  /**
   * The uncertainty from an information matrix in which β is independent of the other parameters.
   *
   * @param upperGram the matrix's block for the coordinates divided by σ, as a leading upper
   *     triangle
   * @param rest the matrix's block for log σ², and then the parameters in {@code names}
   */
  static Uncertainty of(
      ModelFit fit, double[][] upperGram, double[][] rest, List<String> names, double traceError) {
    int rank = fit.coordinates().length;
    double[][] information = new double[rank + rest.length][rank + rest.length];
    for (int i = 0; i < rank; i++) {
      for (int j = i; j < rank; j++) {
        information[i][j] = upperGram[i][j];
        information[j][i] = upperGram[i][j];
      }
    }
    for (int i = 0; i < rest.length; i++) {
      System.arraycopy(rest[i], 0, information[rank + i], rank, rest.length);
    }
    double variance = fit.variance();
    double[][] inverse = Matrices.inverse(information);
    Map<String, Double> errors = new LinkedHashMap<>();
    for (int j = 0; j < names.size(); j++) {
      errors.put(names.get(j), Math.sqrt(inverse[rank + 1 + j][rank + 1 + j]));
    }
    errors.put(VARIANCE, variance * Math.sqrt(inverse[rank][rank]));
    int lag = rank + 1 + names.indexOf(LAG);
    int error = rank + 1 + names.indexOf(ERROR);
    double correlation =
        Math.min(lag, error) == rank
            ? 0
            : inverse[lag][error] / Math.sqrt(inverse[lag][lag] * inverse[error][error]);
    double[][] leading = Matrices.select(inverse, Indices.upTo(rank));
    return new Uncertainty(
        Vectors.map(leading, row -> Vectors.times(variance, row)),
        new double[rank],
        errors,
        correlation,
        traceError);
  }

  /** A copy whose coordinates move by {@code drift} for each unit of the named parameter. */
  Uncertainty movingWith(String parameter, double[] drift) {
    return new Uncertainty(
        coordinates, Vectors.times(error(parameter), drift), errors, correlation, traceError);
  }

  /** A copy in which the named parameter is known exactly. */
  Uncertainty holding(String parameter) {
    Map<String, Double> all = new LinkedHashMap<>(errors);
    all.put(parameter, 0.0);
    return new Uncertainty(coordinates, shared, all, correlation, traceError);
  }

  /**
   * The estimates of β under the regressors' names, and then of any λ and ρ. The scores are the
   * coordinates, and λ and ρ each over its standard error.
   *
   * @param unit what turns the fit's response into the outcome
   */
  public LinearFit estimates(ModelFit fit, Basis basis, List<String> regressors, double unit) {
    int k = basis.rank();
    double[][] ofScores = Matrices.identity(k + 2);
    IntStream.range(0, k).forEach(j -> ofScores[j] = Arrays.copyOf(coordinates[j], k + 2));
    ofScores[k][k + 1] = correlation;
    ofScores[k + 1][k] = correlation;
    // The coordinates fall as λ rises, by the shared part for each of its standard errors.
    double[] drift = basis.coefficients(shared);
    double[][] loadings =
        Vectors.columns(
            k + 2,
            j ->
                j < k
                    ? Vectors.times(
                        unit, Matrices.flattened(basis.loadings(j), new double[] {-drift[j], 0}))
                    : new double[k + 2]);
    loadings[k][k] = error(LAG);
    loadings[k + 1][k + 1] = error(ERROR);
    double[] values =
        Matrices.flattened(
            Vectors.times(unit, basis.coefficients(fit.coordinates())),
            new double[] {fit.lag(), fit.error()});
    List<String> names = Lists.concat(regressors, List.of(LinearFit.LAG, LinearFit.ERROR));
    int[] kept =
        Indices.where(k + 2, j -> j < k || fit.parameters().containsKey(j == k ? LAG : ERROR));
    return new LinearFit(
        Lists.of(kept, names::get),
        Vectors.pick(values, kept),
        Vectors.columns(kept, j -> loadings[j]),
        ofScores);
  }

  public static String traceNote(String what, double relativeError) {
    return "%s approximate: traces were estimated with seeded probes, to within %s%% of the largest."
        .formatted(what, Text.significant(100 * relativeError, 2));
  }
}
