package dev.spscore.analysis.fit;

import dev.spscore.engine.Field;
import dev.spscore.engine.Location;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.GlmFit;
import dev.spscore.model.Glm;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Sample;
import dev.spscore.moments.Meat;
import dev.spscore.option.FitMethod;
import dev.spscore.request.Covariance;
import dev.spscore.request.Estimation;
import dev.spscore.request.Request;
import dev.spscore.result.Estimate;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Fits a logit, probit or Poisson model, with the standard errors that were asked for. */
final class GeneralizedFit {
  private GeneralizedFit() {}

  static FitResult of(Sample sample, Glm glm, Request.Fit request) {
    MomentFit linear = new MomentFit(sample.fitted());
    Notes notes = linear.notes();
    Estimation asked = request.estimation();
    Covariance covariance = asked.covariance();
    List<String> names = sample.design().names();
    GlmFit fit = GlmFit.of(glm, sample.design().basis(), names, sample.response());
    Optional<Meat> meat = linear.meat(covariance, ConleyMeat.of(sample, asked, notes));
    Field residuals = Field.of(fit.residuals());
    LinearFit estimates =
        fit.estimates(
            names,
            meat.map(
                own ->
                    own.of(
                        linear.equation(),
                        Lists.map(
                            List.of(fit.scoreColumns()),
                            column -> Field.of(column).times(residuals)))));
    linear.noteNegativeVariances(estimates);
    if (meat.isEmpty()) {
      fit.overdispersion()
          .ifPresent(
              how ->
                  notes.add(
                      "Warning: these standard errors are too small. "
                          + how
                          + " Use --vcov robust."));
    }
    new FitChecks(linear.sample(), request.model(), notes).ofIndependence(residuals, covariance);
    linear.noteUncheckedWeights(request);
    notes.add(
        "The coefficients are effects on "
            + switch (glm.family()) {
              case LOGIT -> "the log odds";
              case PROBIT -> "the probit index";
              case POISSON -> "the logarithm of the expected count";
            }
            + ". For an effect on the outcome itself, predict it with and without the change.");
    Inference inference =
        new Inference(asked.level(), meat.map(Meat::freedom).orElse(Double.POSITIVE_INFINITY));
    String allowance =
        meat.isPresent()
            ? MomentFit.allowance(covariance, asked.conleyKernel(), linear.equation())
            : "The standard errors assume independent outcomes that follow the model; see --vcov.";
    return new FitResult(
        linear.sample().summary(),
        request.model(),
        new FitResult.Method(
            FitMethod.ML, "maximum likelihood", covariance, asked.conleyKernel(), allowance),
        fit.logLikelihood(),
        new Estimates(
            Map.of(),
            Estimates.coefficients(estimates, inference),
            new Estimate(Double.NaN, OptionalDouble.empty()),
            Map.of(),
            new JointLaw(estimates, inference)),
        asked.level(),
        Optional.empty(),
        Optional.empty(),
        "none",
        notes.list(),
        Location.MEMORY,
        List.of());
  }
}
