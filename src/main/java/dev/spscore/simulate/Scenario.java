package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.model.Periods;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Effects;
import dev.spscore.request.Setting;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.function.Function;

/**
 * How a cell's responses are drawn. Scenarios that differ only in their dependence share their
 * random numbers, which makes power curves smooth.
 */
record Scenario(
    FixedDesign fixed,
    double[] coefficients,
    double sigma,
    ErrorLaw errors,
    ErrorLaw effectLaw,
    Dependence dependence,
    long seed) {

  static Scenario of(FixedDesign fixed, Settings settings) {
    double[] coefficients =
        settings.has(Setting.BETA)
            ? Vectors.of(settings.list(Setting.BETA), text -> Settings.number(text, "Each beta"))
            : fixed.coefficients();
    if (coefficients.length != fixed.regressors().length) {
      throw new InputException(
          "beta needs %s, the intercept's first, but has %s."
              .formatted(Text.count(fixed.regressors().length, "value"), coefficients.length));
    }
    double sigma = settings.number(Setting.SIGMA, fixed.sigma());
    if (sigma <= 0) {
      throw new InputException("sigma must be positive, but is " + Text.exact(sigma) + ".");
    }
    ErrorLaw errors = ErrorLaw.parse(settings.text(Setting.ERRORS, "normal"));
    ErrorLaw effectLaw =
        ErrorLaw.parse(
            settings.text(Setting.EFFECT_LAW, errors.followsRows() ? "normal" : errors.text()));
    if (fixed.residuals().length == 0
        && (errors.kind() == ErrorLaw.Kind.RESIDUALS
            || effectLaw.kind() == ErrorLaw.Kind.RESIDUALS)) {
      throw new InputException(
          "Errors can be resampled from the residuals only with your own --data.");
    }
    if (effectLaw.followsRows()
        || (errors.kind() == ErrorLaw.Kind.HETEROSKEDASTIC && coefficients.length == 0)) {
      throw new InputException(
          "Only the errors can be heteroskedastic, unequal or serial, and heteroskedastic ones need a regressor to follow.");
    }
    Periods periods = fixed.design().periods();
    if (errors.kind() == ErrorLaw.Kind.SERIAL && periods.count() == 1) {
      throw new InputException("Serial errors need a panel.");
    }
    Dependence dependence = Dependence.of(settings, periods.count() > 1, fixed.effectRatio());
    if (dependence.effectError() != 0
        && fixed.design().errorWeights().crossSection().size() != periods.units()) {
      throw new InputException(
          "Unit effects can depend on one another only where W is the same in every period.");
    }
    if (dependence.shock() > 0 && fixed.design().errorWeights().groupOfUnit().isEmpty()) {
      throw new InputException(
          "A shock is shared by a group, so it needs a layout of groups, or --groups.");
    }
    Models models = fixed.prepared().models();
    requireAdmissible("lag", dependence.lag(), models, Models::lagFilter);
    double autoregressive = dependence.movingAverage() ? 0 : dependence.error();
    requireAdmissible("error", autoregressive, models, Models::errorFilter);
    requireAdmissible("effect-error", dependence.effectError(), models, Models::errorFilter);
    return new Scenario(fixed, coefficients, sigma, errors, effectLaw, dependence, settings.seed());
  }

  private static void requireAdmissible(
      String name, double value, Models models, Function<Models, SpatialFilter> which) {
    if (Math.abs(value) * Vectors.largestMagnitude(which.apply(models).weights().rowSums())
        <= 0.9999) {
      return;
    }
    SpatialFilter filter =
        which.apply(which.apply(models).searched().endsAt(value) ? models.widened() : models);
    if (filter.searched().endsAt(value)) {
      throw new InputException(
          "%s is %s, outside the range %s in which these weights are known to give a stable process."
              .formatted(name, Text.exact(value), filter.admissible().describe()));
    }
  }

  Scenario with(Dependence other) {
    return new Scenario(fixed, coefficients, sigma, errors, effectLaw, other, seed);
  }

  /** The key under which each replication has its streams. */
  long key() {
    return RandomStream.key(seed, fixed.identity() + " " + errors.text());
  }

  /** All that decides the responses, given the design's data, as text. */
  String text() {
    Effects effects = fixed.design().effects();
    return String.join(
        "|",
        fixed.identity() + fixed.variant(),
        effects == null ? "" : Names.of(effects),
        String.join(" ", Lists.of(coefficients.length, j -> Text.significant(coefficients[j], 10))),
        Text.significant(sigma, 10),
        errors.text(),
        effectLaw.text(),
        dependence.text(),
        Long.toString(seed));
  }
}
