package dev.spscore.analysis.fit;

import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.engine.Location;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.model.FittedSample;
import dev.spscore.model.Glm;
import dev.spscore.model.Sample;
import dev.spscore.moments.Meat;
import dev.spscore.numeric.Interval;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import dev.spscore.request.Estimation;
import dev.spscore.request.Request;
import dev.spscore.result.AbsorbedEffects;
import dev.spscore.result.Estimate;
import dev.spscore.result.FitTest;
import dev.spscore.result.Impact;
import dev.spscore.result.SampleSummary;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A fitted model, on the response's own scale.
 *
 * @param logLikelihood NaN after instruments or the robust method
 * @param logDeterminant how the likelihood's determinant was computed
 * @param level one less the coverage of its intervals
 * @param lagSet present where the intervals come from testing every lag
 * @param robustLags the lags that the robust score does not reject, where the lag is weakly
 *     identified
 * @param tests the tests that need more of the fit than its estimates
 */
public record FitResult(
    SampleSummary sample,
    Model model,
    Method method,
    double logLikelihood,
    Estimates estimates,
    double level,
    Optional<LagSet> lagSet,
    Optional<List<Interval>> robustLags,
    String logDeterminant,
    List<String> notes,
    Location location,
    List<FitTest> tests) {
  /**
   * How the model was fitted, and how its standard errors were found.
   *
   * @param allowance a sentence on what the standard errors allow for
   */
  public record Method(
      FitMethod kind,
      String words,
      Covariance covariance,
      Optional<ConleyKernel> kernel,
      String allowance) {}

  /** Fits the model by maximum likelihood. */
  public static FitResult of(Sample sample, Model model) {
    return LikelihoodFit.of(sample, model, Estimation.USUAL.level());
  }

  public static FitResult of(Sample given, Request.Fit request) {
    Optional<Glm> glm = given.specification().generalized();
    if (glm.isPresent()) {
      return GeneralizedFit.of(given, glm.get(), request);
    }
    // The clusters around groups that share shocks are found within blocks.
    Sample sample = request.model().hasShock() ? given.withWholeGroups() : given;
    if (!request.isByMoments() && !request.isRobust()) {
      return LikelihoodFit.of(sample, request.model(), request.estimation().level());
    }
    // A sandwich needs each row's own residual.
    Sample rows = sample.onDataRows(true);
    FittedSample fitted = rows.fitted();
    MomentFit fit = new MomentFit(fitted);
    int islands = fitted.summary().absorbed().map(AbsorbedEffects::islands).orElse(0);
    if (sample.specification().suitsForwardDeviations() && islands > 0) {
      fit.notes()
          .add(
              "Each row without neighbours ("
                  + Text.whole(islands)
                  + ") has an effect of its own.");
    }
    if (request.isRobust()) {
      return RobustFit.inMemory(sample, rows, fitted, request, fit.notes());
    }
    return fit.fit(
        request,
        ConleyMeat.of(rows, request.estimation(), fit.notes()),
        lambda ->
            Multipliers.of(
                SpatialFilter.of(rows.specification().lagWeightsOfRows()),
                lambda,
                ((MemoryBlocks) fitted.rows().blocks())
                    .collect(fitted.rows().design().constant())));
  }

  public static FitResult of(FittedSample sample, Request.Fit request) {
    if (request.isRobust()) {
      return RobustFit.onShards(sample, request);
    }
    GroupLikelihood groups = new GroupLikelihood(sample.rows());
    Meat conley =
        (equation, scores) -> {
          throw new IllegalStateException("Conley's pairs need the data in memory");
        };
    return request.isByMoments()
        ? new MomentFit(sample)
            .fit(
                request,
                conley,
                lambda -> groups.multipliers(sample.summary().weights().scale(), lambda))
        : LikelihoodFit.of(sample, request.model(), request.estimation().level());
  }

  /** Akaike's criterion; NaN without a likelihood. */
  public double aic() {
    return 2 * freeParameters() - 2 * logLikelihood;
  }

  /**
   * Schwarz's criterion. Each absorbed effect takes a row out of the likelihood, and so is not
   * counted as a parameter.
   */
  public double bic() {
    return Math.log(sample.rows() - sample.absorbed().map(AbsorbedEffects::rank).orElse(0))
            * freeParameters()
        - 2 * logLikelihood;
  }

  /**
   * The number of parameters, counting σ², which only a linear model has. The two spatial
   * parameters of re-kkp count as one.
   */
  private int freeParameters() {
    return coefficients().size()
        + model.parameters().size()
        + (model == Model.RE_KKP || sample.family().isPresent() ? 0 : 1);
  }

  public Map<String, Estimate> parameters() {
    return estimates.parameters();
  }

  public Map<String, Estimate> coefficients() {
    return estimates.coefficients();
  }

  public Estimate variance() {
    return estimates.variance();
  }

  public Map<String, Impact> impacts() {
    return estimates.impacts();
  }
}
