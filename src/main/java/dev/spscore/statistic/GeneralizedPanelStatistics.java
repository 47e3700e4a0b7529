package dev.spscore.statistic;

import dev.spscore.likelihood.Fits;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.PanelInformation;
import dev.spscore.likelihood.PanelSearch;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Set;

/** Tests in the generalized random-effects model of Baltagi, Egger and Pfaffermayr (2006). */
final class GeneralizedPanelStatistics implements Serializable {
  static final SpatialTest JOINT =
      test("re-lm-joint", Model.RE, Model.RE, GeneralizedPanelStatistics::sharedParameter);
  static final SpatialTest RATIO_JOINT = ratio("re-lr-joint", Model.RE);
  static final SpatialTest ANSELIN =
      test(
              "re-lm-anselin",
              Model.RE_ANSELIN,
              Model.RE_ANSELIN,
              GeneralizedPanelStatistics::effectParameter)
          .onRequest();
  static final SpatialTest RATIO_ANSELIN = ratio("re-lr-anselin", Model.RE_ANSELIN);
  static final SpatialTest KKP =
      test("re-lm-kkp", Model.RE_KKP, Model.RE_KKP, GeneralizedPanelStatistics::sharedParameter)
          .onRequest();
  static final SpatialTest RATIO_KKP = ratio("re-lr-kkp", Model.RE_KKP);

  private final String id;
  private final Model restricted;
  private final Probes.Traces tracesAtZero;
  private final boolean repeated;

  @FunctionalInterface
  private interface Formula extends Serializable {
    double of(GeneralizedPanelStatistics test, Fits fits, Set<String> notes);
  }

  private GeneralizedPanelStatistics(String id, Model restricted, Models models, boolean repeated) {
    this.id = id;
    this.restricted = restricted;
    this.repeated = repeated;
    tracesAtZero = models.errorFilter().multiplierTraces(0);
  }

  /** A test of the restricted model, which fits no model more general than the largest. */
  private static SpatialTest test(String id, Model restricted, Model largest, Formula formula) {
    boolean joint = restricted == Model.RE;
    return SpatialTest.fromFits(
            id,
            joint ? Question.JOINT : Question.STRUCTURE,
            (prepared, many) -> {
              GeneralizedPanelStatistics test =
                  new GeneralizedPanelStatistics(id, restricted, prepared.models(), many);
              return new FittedStatistic(
                  RandomEffectsStatistics.nanos(prepared.design())
                      + prepared.models().searchNanos(largest),
                  (fits, notes) -> formula.of(test.requireEffects(fits), fits, notes));
            })
        .on(Family.RANDOM)
        .chiSquared(joint ? 2 : 1)
        .under(restricted)
        .unless(prepared -> prepared.models().obstacle(largest));
  }

  private static SpatialTest ratio(String id, Model restricted) {
    return test(
            id,
            restricted,
            Model.RE_GENERAL,
            (test, fits, notes) ->
                FittedStatistic.likelihoodRatio(fits, restricted, Model.RE_GENERAL))
        .onRequest();
  }

  private GeneralizedPanelStatistics requireEffects(Fits fits) {
    if (restricted != Model.RE && fits.of(restricted).varianceRatio() == 0) {
      throw new NumericalFailure(
          "the unit effects have no variance at the null fit, so their spatial parameter is not identified");
    }
    return this;
  }

  private double effectParameter(Fits fits, Set<String> notes) {
    ModelFit fit = fits.of(restricted);
    PanelInformation.Score score =
        new PanelInformation(PanelSearch.of(fits.models().covering(fit)))
            .effectScore(fit, multiplierTraces(fits.models(), fit));
    FittedStatistic.noteTraces(id, score.traceError(), notes);
    return score.standardized() * score.standardized();
  }

  /** z_b²/2b + z_w²/(2b(T − 1)), where D is similar to G + G' for G = W(I − ρW)⁻¹. */
  private double sharedParameter(Fits fits, Set<String> notes) {
    ModelFit fit = fits.of(restricted);
    Periods periods = fits.models().periods();
    Weights weights = fits.models().errorFilter().weights();
    double rho = fit.error();
    Probes.Traces g = multiplierTraces(fits.models(), fit);
    FittedStatistic.noteTraces(id, g.relativeError(), notes);
    double trace = 2 * g.values()[0];
    double b = 2 * (g.values()[1] + g.values()[2]) - trace * trace / periods.units();
    int shorter = periods.count() - 1;
    double between =
        periods.count()
                * RandomEffectsStatistics.theta(periods, fit)
                * slope(weights.crossSection(), rho, periods.means(fit.residuals()))
                / fit.variance()
            - trace;
    double within =
        slope(weights, rho, periods.scaleMeans(0, fit.residuals())) / fit.variance()
            - shorter * trace;
    return (between * between + within * within / shorter) / (2 * b);
  }

  private Probes.Traces multiplierTraces(Models models, ModelFit fit) {
    double rho = fit.error();
    if (rho == 0) {
      return tracesAtZero;
    }
    return repeated
        ? PanelSearch.of(models.covering(fit)).interpolatedMultiplierTraces(rho)
        : models.errorFilter().multiplierTraces(rho);
  }

  /** x'(W'A + A'W)x. */
  private static double slope(Weights weights, double rho, double[] x) {
    double[] lagged = weights.times(x);
    return 2 * Vectors.dot(lagged, Vectors.plus(x, -rho, lagged));
  }
}
