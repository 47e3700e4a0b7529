package dev.spscore.robust;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * u'm for a lag on groups, where u = M(y − λWy) and m = MG(y − λWy − u). Beside a shock, or with an
 * effect for each group, it is the only moment with a mean of zero.
 */
public final class LinearMoment {
  private final BlockDesign design;
  private final FilteredRegression regression;
  private final IndependentParts parts;
  private final Field scale;
  private final List<Field> regressors;

  // Each is the first of a pair, less λ times the second.
  private final List<Field> residuals;
  private final List<Field> fitted;
  private final List<Field> fittedMeans;

  /** The scale turns residuals into those that the variances take. */
  public LinearMoment(Equation equation, IndependentParts parts, Field scale) {
    FittedRows rows = equation.rows();
    design = rows.design();
    this.parts = parts;
    this.scale = scale;
    if (rows.lacksLagMean()) {
      throw new NumericalFailure(
          "the neighbours' fitted values add nothing to the regressors, and here only they could show a lag. That takes a regressor that varies, and with an effect for each group also groups of different sizes");
    }
    regression = new FilteredRegression(equation, true, false);
    FilteredRegression.Point origin = regression.at(0, 0);
    regressors = origin.fit().regressors();
    Field y = rows.response().y();
    residuals = List.of(rows.residuals(), origin.fit().rest(origin.laggedOutcome()));
    fitted = List.of(y.plus(-1, residuals.get(0)), design.lagged(y).plus(-1, residuals.get(1)));
    fittedMeans = design.blocks().groupMeans(fitted);
  }

  private static Field at(List<Field> pair, double lambda) {
    return pair.get(0).plus(-lambda, pair.get(1));
  }

  /** u∘m. */
  private Later<Field> terms(double lambda) {
    Field spilled = GroupSpillovers.times(lambda, at(fitted, lambda), at(fittedMeans, lambda));
    return design
        .maker()
        .rest(design.blocks(), spilled)
        .map(m -> m.values().times(at(residuals, lambda)));
  }

  /** The moment, its variance, and its covariances with the scores that the function gives. */
  private Later<double[]> withVariance(double lambda, DoubleFunction<List<Field>> scores) {
    return terms(lambda)
        .then(
            terms ->
                design
                    .blocks()
                    .sum(block -> block.sum(terms))
                    .and(
                        parts.withFirst(
                            Lists.concat(List.of(terms.times(scale)), scores.apply(lambda))),
                        (sum, rest) -> Matrices.flattened(new double[] {sum}, rest)));
  }

  /** Those of the slopes. */
  private List<Field> scores(double lambda) {
    return Lists.map(regressors, at(residuals, lambda).times(scale)::times);
  }

  /** Its test of every lag in that range; if asked, with what {@link #atGivenLag} needs. */
  public InvertedTest test(Interval range, double critical, boolean forSlopes) {
    return new InvertedTest(
        lags ->
            Vectors.columns(
                Lists.of(
                    lags.length,
                    at -> withVariance(lags[at], forSlopes ? this::scores : lambda -> List.of())),
                Later::get),
        range,
        critical);
  }

  /** At a root, where the moment has that slope. */
  public Solution solution(double lambda, double slope) {
    FilteredRegression.Point point = regression.at(lambda, 0);
    List<Field> scores = Lists.concat(scores(lambda), List.of(terms(lambda).get().times(scale)));
    return Solution.estimated(point, new double[][] {{-1 / slope, 0}}, parts.gram(scores).get());
  }

  /**
   * The fit at any lag, as if that were known. The moment is then one more piece of information,
   * and what it predicts of the slopes' errors is taken out, so that they are independent of its
   * test.
   */
  public DoubleFunction<Solution> atGivenLag(InvertedTest test) {
    double[][] gram =
        parts
            .gram(
                residuals.stream()
                    .flatMap(u -> Lists.map(regressors, u.times(scale)::times).stream())
                    .toList())
            .get();
    int k = regressors.size();
    return lambda -> {
      double[] standardized = test.standardized(lambda);
      double[] shared = Arrays.copyOfRange(standardized, 2, 2 + k);
      double[][] covariance =
          Vectors.columns(
              k,
              i ->
                  Vectors.of(
                      k,
                      j ->
                          gram[i][j]
                              - lambda
                                  * (gram[i][k + j] + gram[k + i][j] - lambda * gram[k + i][k + j])
                              - shared[i] * shared[j]));
      return Solution.given(regression.at(lambda, 0).fit(), lambda, 0, covariance)
          .less(Vectors.times(standardized[0], shared));
    };
  }
}
