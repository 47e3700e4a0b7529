package dev.spscore.robust;

import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * The moment u'm for a lag on groups, where u = M(y − λWy) and m = MG(y − λWy − u). Beside a shock,
 * or with an effect for each group, it is the only moment with a mean of zero.
 */
public final class LinearMoment {
  private final BlockDesign design;
  private final FilteredRegression regression;
  private final IndependentParts parts;
  private final Field scale;

  // Each list is a pair, whose value at a lag λ is the first field less λ times the second.
  private final List<Field> residuals;
  private final List<Field> fitted;
  private final List<Field> fittedMeans;

  /** The slopes' scores for the first field of {@link #residuals}, and then for the second. */
  private final List<Field> scores;

  /**
   * {@code scale} turns the residuals into the rescaled ones from which variances are estimated.
   */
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

    Field y = rows.response().y();
    residuals = List.of(rows.residuals(), origin.fit().rest(origin.laggedOutcome()));
    fitted = List.of(y.plus(-1, residuals.get(0)), design.lagged(y).plus(-1, residuals.get(1)));
    fittedMeans = design.blocks().groupMeans(fitted);
    scores =
        residuals.stream()
            .flatMap(u -> origin.fit().scores(u.times(scale)).stream())
            .map(design.blocks()::fixed)
            .toList();
  }

  /**
   * The moment's terms u∘m. A pass takes them at dozens of lags, so a block keeps only this one
   * field for each lag.
   */
  private Later<Field> terms(double lambda) {
    Projection maker = design.maker();
    List<Field> pairs = Lists.concat(Lists.concat(fitted, fittedMeans), residuals);
    PerBlock.Recipe<double[]> spilled =
        block ->
            GroupSpillovers.times(
                block, lambda, at(block, pairs, 0, lambda), at(block, pairs, 2, lambda));
    return maker
        .coordinates(design.blocks(), spilled)
        .map(
            c ->
                new Field(
                    block ->
                        Vectors.product(
                            maker.less(block, maker.local(block, spilled.on(block)), c),
                            at(block, pairs, 4, lambda))));
  }

  private static double[] at(Block block, List<Field> pairs, int first, double lambda) {
    return Vectors.plus(pairs.get(first).on(block), -lambda, pairs.get(first + 1).on(block));
  }

  /** The moment, its variance, and if asked its covariances with the slopes' scores. */
  private Later<double[]> withVariance(double lambda, boolean forSlopes) {
    int k = forSlopes ? scores.size() / 2 : 0;
    return terms(lambda)
        .then(
            terms ->
                design
                    .blocks()
                    .sum(block -> block.sum(terms))
                    .and(
                        parts.withFirst(
                            Lists.concat(
                                List.of(terms.times(scale)), forSlopes ? scores : List.of())),
                        (sum, rest) ->
                            Vectors.of(
                                2 + k,
                                j ->
                                    j == 0
                                        ? sum
                                        : j == 1
                                            ? rest[0]
                                            : rest[j - 1] - lambda * rest[j - 1 + k])));
  }

  /**
   * The moment's test of every lag in the range; if {@code forSlopes}, with the covariances that
   * {@link #atGivenLag} needs.
   */
  public InvertedTest test(Interval range, double critical, boolean forSlopes) {
    return new InvertedTest(
        lags ->
            Vectors.columns(
                Lists.of(lags.length, at -> withVariance(lags[at], forSlopes)), Later::get),
        range,
        critical);
  }

  /** The solution at a root λ, where the moment has the given slope. */
  public Solution solution(double lambda, double slope) {
    FilteredRegression.Point point = regression.at(lambda, 0);
    int k = scores.size() / 2;
    List<Field> all =
        Lists.concat(
            Lists.of(k, j -> scores.get(j).plus(-lambda, scores.get(k + j))),
            List.of(terms(lambda).get().times(scale)));
    return Solution.estimated(point, new double[][] {{-1 / slope, 0}}, parts.gram(all).get());
  }

  /**
   * The fit at any lag, as if the lag were known. The moment is then one more piece of information,
   * and what it predicts of the slopes' errors is taken out, so that the slopes are independent of
   * the lag's test.
   */
  public DoubleFunction<Solution> atGivenLag(InvertedTest test) {
    double[][] gram = parts.gram(scores).get();
    int k = scores.size() / 2;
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
