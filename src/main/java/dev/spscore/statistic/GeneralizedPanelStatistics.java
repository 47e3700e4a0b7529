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
import java.util.Set;

/**
 * Tests in the generalized random-effects model of Baltagi, Egger and Pfaffermayr (2006).
 *
 * @param largest the most general model that a test fits: the restricted one, for a score test
 */
record GeneralizedPanelStatistics(
    String id, Model restricted, Model largest, Probes.Traces tracesAtZero, boolean repeated)
    implements FittedStatistic.Formula {
  static final SpatialTest JOINT = test("re-lm-joint", Model.RE, Model.RE);
  static final SpatialTest RATIO_JOINT = ratio("re-lr-joint", Model.RE);
  static final SpatialTest ANSELIN =
      test("re-lm-anselin", Model.RE_ANSELIN, Model.RE_ANSELIN).onRequest();
  static final SpatialTest RATIO_ANSELIN = ratio("re-lr-anselin", Model.RE_ANSELIN);
  static final SpatialTest KKP = test("re-lm-kkp", Model.RE_KKP, Model.RE_KKP).onRequest();
  static final SpatialTest RATIO_KKP = ratio("re-lr-kkp", Model.RE_KKP);

  private static SpatialTest test(String id, Model restricted, Model largest) {
    boolean joint = restricted == Model.RE;
    return SpatialTest.fromFits(
            id,
            joint ? Question.JOINT : Question.STRUCTURE,
            (prepared, many) -> {
              Models models = prepared.models();
              Probes.Traces atZero = models.errorFilter().multiplierTraces(0);
              return new FittedStatistic(
                  RandomEffectsStatistics.nanos(prepared.design()) + models.searchNanos(largest),
                  new GeneralizedPanelStatistics(id, restricted, largest, atZero, many));
            })
        .on(Family.RANDOM)
        .chiSquared(joint ? 2 : 1)
        .under(restricted)
        .unless(prepared -> prepared.models().obstacle(largest));
  }

  private static SpatialTest ratio(String id, Model restricted) {
    return test(id, restricted, Model.RE_GENERAL).onRequest();
  }

  @Override
  public double of(Fits fits, Set<String> notes) {
    ModelFit fit = fits.of(restricted);
    if (restricted != Model.RE && fit.varianceRatio() == 0) {
      throw new NumericalFailure(
          "the unit effects have no variance at the null fit, so their spatial parameter is not identified");
    }
    if (largest != restricted) {
      return FittedStatistic.likelihoodRatio(fits, restricted, largest);
    }
    return restricted == Model.RE_ANSELIN
        ? effectParameter(fits.models(), fit, notes)
        : sharedParameter(fits.models(), fit, notes);
  }

  private double effectParameter(Models models, ModelFit fit, Set<String> notes) {
    PanelInformation.Score score =
        new PanelInformation(PanelSearch.of(models.covering(fit)))
            .effectScore(fit, multiplierTraces(models, fit));
    FittedStatistic.noteTraces(id, score.traceError(), notes);
    return score.standardized() * score.standardized();
  }

  /**
   * The score test of a model with ρ₁ = ρ₂ = ρ: z_b²/2b + z_w²/(2b(T − 1)), for the scores z_b
   * between units and z_w within them. Here b = tr D² − (tr D)²/N, where D is similar to G + G' for
   * G = W(I − ρW)⁻¹.
   */
  private double sharedParameter(Models models, ModelFit fit, Set<String> notes) {
    Periods periods = models.periods();
    Weights weights = models.errorFilter().weights();
    double rho = fit.error();
    Probes.Traces g = multiplierTraces(models, fit);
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

  /** x'(W'A + A'W)x, with A = I − ρW. */
  private static double slope(Weights weights, double rho, double[] x) {
    double[] lagged = weights.times(x);
    return 2 * Vectors.dot(lagged, Vectors.plus(x, -rho, lagged));
  }
}
