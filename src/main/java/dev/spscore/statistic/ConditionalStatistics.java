package dev.spscore.statistic;

import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.HeteroskedasticFit;
import dev.spscore.likelihood.Information;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.weights.Weights;
import java.util.Optional;
import java.util.Set;

/** Tests that need a cross-section model fitted (Anselin, Bera, Florax and Yoon 1996). */
final class ConditionalStatistics {
  static final SpatialTest ERROR_GIVEN_LAG = conditional("lm-error-given-lag", Model.LAG);
  static final SpatialTest LAG_GIVEN_ERROR = conditional("lm-lag-given-error", Model.ERROR);
  static final SpatialTest RATIO_LAG = ratio("lr-lag", Question.LAG, Model.LAG);
  static final SpatialTest RATIO_ERROR = ratio("lr-error", Question.ERROR, Model.ERROR);
  static final SpatialTest HETEROSKEDASTIC =
      SpatialTest.fromFits(
              "lm-error-het",
              Question.ERROR,
              (prepared, many) -> heteroskedastic(prepared.design()))
          .without(Assumption.EQUAL_VARIANCES)
          .onRequest()
          .unless(
              prepared ->
                  prepared.design().varianceColumns().length > 0
                      ? Optional.empty()
                      : Optional.of(
                          "it needs --variance-by, the columns that the variance depends on"));

  private ConditionalStatistics() {}

  private static SpatialTest conditional(String id, Model given) {
    return SpatialTest.fromFits(
            id,
            Question.WHICH,
            (prepared, many) ->
                new FittedStatistic(
                    nanos(prepared.design()),
                    (fits, notes) -> score(id, fits, fits.of(given), many, notes)))
        .onRequest()
        .under(given)
        .against(Model.SARAR);
  }

  private static SpatialTest ratio(String id, Question question, Model model) {
    return SpatialTest.fromFits(
            id,
            question,
            (prepared, many) ->
                new FittedStatistic(
                    nanos(prepared.design()),
                    (fits, notes) -> FittedStatistic.likelihoodRatio(fits, Model.OLS, model)))
        .onRequest()
        .chiSquared(1);
  }

  private static double nanos(Design design) {
    int rank = design.basis().rank();
    return 10_000
        + 15.0 * design.errorWeights().productCost()
        + 2.0 * design.rows() * rank * (rank + 10);
  }

  /**
   * The score ε'v/σ², times the root of the tested parameter's entry in the inverse information.
   * Here v is W₂ε given a lag, and BW₁y given error dependence.
   */
  private static double score(String id, Fits fits, ModelFit fit, boolean many, Set<String> notes) {
    Models models = fits.models().covering(fit);
    Weights w2 = models.errorFilter().weights();
    boolean givenLag = fit.model().hasLag();
    double[] direction;
    if (givenLag) {
      direction = w2.times(fit.residuals());
    } else {
      // ε is orthogonal to BX, so the part of W₁y along X could add only rounding.
      double[] lagged =
          models.basis().residual(models.lagFilter().weights().times(fits.response()));
      direction = w2.filter(fit.error(), lagged);
    }
    Information.Matrix information =
        many ? Information.of(models).interpolatedAt(fit) : Information.of(models).at(fit);
    FittedStatistic.noteTraces(id, information.traceError(), notes);
    // β is independent of the rest, so only σ² and the other parameter are partialled out.
    double[][] ordered =
        givenLag ? information.rest() : Matrices.select(information.rest(), 0, 2, 1);
    double size = 1e-3 * ordered[2][2];
    double remaining = Statistic.above(Matrices.partialOut(ordered, 2)[2][2], size);
    return Vectors.dot(fit.residuals(), direction) / (fit.variance() * Math.sqrt(remaining));
  }

  private static FittedStatistic heteroskedastic(Design design) {
    double[][] constant = {Vectors.filled(design.rows(), 1)};
    Basis variance = Basis.of(design.rows(), Vectors.append(constant, design.varianceColumns()));
    return new FittedStatistic(nanos(design), (fits, notes) -> heteroskedastic(fits, variance));
  }

  /** u'Ω⁻¹Wu/√t(V,V) with V = Ω^(−½)WΩ^(½). */
  private static double heteroskedastic(Fits fits, Basis variance) {
    Weights weights = fits.models().errorFilter().weights();
    HeteroskedasticFit fit =
        HeteroskedasticFit.of(fits.models().basis(), variance, fits.response());
    double[] e = fit.standardized();
    double[] root = fit.deviations();
    double[] inverse = Vectors.each(root, value -> 1 / value);
    double score =
        Vectors.dot(Vectors.product(e, inverse), weights.times(Vectors.product(e, root)));
    double[] lagged = weights.raisedTimes(2, Vectors.product(root, root));
    double squares = Vectors.dot(Vectors.product(inverse, inverse), lagged);
    return score / Math.sqrt(weights.traceOfSquare() + squares);
  }
}
