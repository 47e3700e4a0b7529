package dev.spscore.analysis.fit;

import dev.spscore.InputException;
import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.SpectralFits;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.Dummies;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Sample;
import dev.spscore.model.SpanningEffects;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.option.Scale;
import dev.spscore.request.Covariance;
import dev.spscore.result.Estimate;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Fits a model by maximum likelihood, in memory or on shards. */
final class LikelihoodFit {
  private final FittedSample sample;
  private final FittedRows rows;
  private final Model model;
  private final double level;
  private final Inference inference;
  private final GroupLikelihood groups;

  /** About effects that bias it. */
  private final Optional<String> warning;

  private LikelihoodFit(FittedSample sample, GroupLikelihood groups, Model model, double level) {
    this.groups = groups;
    this.level = level;
    inference = new Inference(level);
    this.sample = sample;
    this.model = model;
    rows = sample.rows();
    warning = spanningWarning().or(this::dummiesWarning);
  }

  static FitResult of(Sample sample, Model model, double level) {
    FittedSample fitted = sample.fitted();
    GroupLikelihood groups = new GroupLikelihood(fitted.rows());
    boolean fromSums =
        !fitted.rows().blocks().isWhole()
            && model.allowsFixedEffects()
            && !model.parameters().isEmpty();
    if (model.hasShock() || (fromSums && groups.obstacle().isEmpty())) {
      return of(fitted, groups, model, level);
    }
    Design design = sample.design();
    Models models = new Models(design);
    models.obstacle(model).ifPresent(reason -> refuse(model, reason));
    return new LikelihoodFit(fitted, groups, model, level)
        .fit(
            () -> models.fitsTo(sample.scaledResponse()),
            fit -> Multipliers.of(models.covering(fit).lagFilter(), fit.lag(), design.constant()));
  }

  static FitResult of(FittedSample sample, GroupLikelihood groups, Model model, double level) {
    groups.askEarly();
    groups.obstacle().ifPresent(reason -> refuse(model, reason));
    if (model.hasShock() && !groups.leavesShocks()) {
      throw new InputException(
          "The %s model cannot be fitted: each group has an effect of its own, which takes up any shock that it shares. Absorb a wider level, such as the school for classes, or leave the shock out of the model."
              .formatted(Names.of(model)));
    }
    Scale scale = sample.summary().weights().scale();
    return new LikelihoodFit(sample, groups, model, level)
        .fit(groups::fitter, fit -> groups.multipliers(scale, fit.lag()));
  }

  private static void refuse(Model model, String reason) {
    throw new InputException(
        "The model cannot be fitted: %s. For a lag use --method iv%s, and for dependent errors --model ols with --vcov cluster:COL or conley:CUTOFF."
            .formatted(reason, model.hasShock() ? " with --model lag or durbin" : ""));
  }

  private Optional<String> spanningWarning() {
    return model.isPanel() || !SpanningEffects.shiftScores(rows).get()
        ? Optional.empty()
        : Optional.of(
            "Warning: a unit's errors are correlated over time and the effects span periods, which biases the spatial parameter. Use the formula '"
                + sample.byPeriod().text()
                + "'.");
  }

  /** Dummies for many levels, or for W's own groups, pull a spatial parameter down. */
  private Optional<String> dummiesWarning() {
    List<Dummies> dummies = sample.dummies();
    boolean ownGroups = !rows.facts().absorbs() && rows.design().absorbsOwnGroups().get();
    List<Dummies> factors =
        ownGroups && Dummies.large(dummies).isEmpty() ? dummies : Dummies.large(dummies);
    if (model.isPanel() || (factors.isEmpty() && !ownGroups)) {
      return Optional.empty();
    }
    return Optional.of(
        (ownGroups
                ? "Warning: with a dummy for each group, the spatial parameter is far below its true value, and its p-value means nothing."
                : "Warning: dummies for many levels bias the spatial parameter, usually downwards.")
            + (factors.isEmpty()
                ? " Absorb the groups instead, after a bar: 'y ~ x | group'."
                : " Absorb them instead, with the formula '"
                    + sample.formula().absorbing(factors)
                    + "'."));
  }

  private FitResult fit(
      Supplier<Fitter> fitter, Function<ModelFit, Optional<Multipliers>> multipliers) {
    try {
      Fitter fits = fitter.get();
      return describe(fits, fits.of(model.withoutContext()), multipliers);
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The %s fit did not converge: %s.%s"
              .formatted(
                  Names.of(model), failure.reason(), warning.map(text -> " " + text).orElse("")),
          failure);
    }
  }

  /** β, and then any λ. */
  private LinearFit linear(ModelFit fit, Uncertainty uncertainty) {
    double unit = 1 / rows.response().scale();
    Basis basis = rows.design().basis();
    int k = basis.rank();
    int size = fit.model().hasLag() ? k + 1 : k;
    List<String> names =
        Lists.concat(rows.facts().names(), List.of(LinearFit.LAG)).subList(0, size);
    double[] beta = basis.coefficients(fit.coordinates());
    return new LinearFit(
        names,
        Vectors.of(size, j -> j < k ? unit * beta[j] : fit.lag()),
        g -> unit * uncertainty.errorOf(basis, g, size > k ? g[k] / unit : 0));
  }

  private Estimates estimates(
      ModelFit fit,
      Uncertainty uncertainty,
      Function<ModelFit, Optional<Multipliers>> multipliers,
      Notes notes) {
    double unit = 1 / rows.response().scale();
    LinearFit linear = linear(fit, uncertainty);
    Map<String, Estimate> parameters =
        Lists.byName(
            model.parameters(),
            name ->
                name.equals(Uncertainty.VARIANCE_RATIO)
                    ? inference.ofVariance(fit.parameter(name), uncertainty.error(name))
                    : inference.of(fit.parameter(name), uncertainty.error(name)));
    return new Estimates(
        Collections.unmodifiableMap(parameters),
        Estimates.coefficients(linear, inference),
        inference.ofVariance(
            unit * unit * fit.variance(), unit * unit * uncertainty.error(Uncertainty.VARIANCE)),
        Impacts.of(
            linear, sample.equation().roles(), lambda -> multipliers.apply(fit), inference, notes));
  }

  private FitResult describe(
      Fitter fits, ModelFit fit, Function<ModelFit, Optional<Multipliers>> multipliers) {
    Uncertainty uncertainty = fits.uncertainty(fit);
    Notes notes = notes(fits, fit, uncertainty);
    Estimates estimates = estimates(fit, uncertainty, multipliers, notes);
    Optional<LagSet> lagSet = Optional.empty();
    if (model.hasLag() && model.hasShock() && fits instanceof SpectralFits spectral) {
      LagSet set = LagSet.of(fits.profile(fit.model(), true), inference);
      estimates =
          set.widen(
              estimates,
              lambda ->
                  spectral.atLag(
                      lambda, (own, given) -> estimates(own, given, multipliers, new Notes())),
              inference);
      notes.addAll(GroupWarnings.aboutInterval(set.interval(), fits.admissible(true)));
      lagSet = Optional.of(set);
    }
    Set<String> methods =
        new LinkedHashSet<>(Lists.map(fits.determinants(fit), Determinant::method));
    return new FitResult(
        sample.summary(),
        model,
        new FitResult.Method(
            FitMethod.ML, "maximum likelihood", Covariance.IID, Optional.empty(), ""),
        fit.logLikelihood() + rows.facts().rowsLeft() * Math.log(rows.response().scale()),
        model.hasShock() ? estimates.withShockShare() : estimates,
        level,
        lagSet,
        methods.isEmpty() ? "closed form" : String.join(" and ", methods),
        notes.list(),
        rows.blocks().areSharded());
  }

  private Notes notes(Fitter fits, ModelFit fit, Uncertainty uncertainty) {
    Notes notes = new Notes();
    warning.ifPresent(notes::add);
    if (fit.model() == Model.SARAR && fits.parametersCancel(fit)) {
      notes.add(
          "Warning: one spatial parameter is so far below zero that it offsets the other, a sign that neither is well identified. Fit lag and error one at a time before you read the impacts.");
    }
    if (model.hasLag() && !model.hasSharedErrors() && warning.isEmpty()) {
      new GroupWarnings(rows, groups, model, inference).aboutLag(fit.lag()).ifPresent(notes::add);
    }
    notes.addAll(sample.notes());
    notes.addAll(fits.notes(fit));
    if (rows.facts().absorbs()
        && model.hasSharedErrors()
        && rows.design().absorbsOwnGroups().get()) {
      notes.add(
          "Each group has an effect of its own, so the error parameter rests only on how the variance differs with the size of the group.");
    }
    if (model.hasLag() && rows.design().lagDependsOnOrigin().get()) {
      notes.add(Design.originWarning("The lag and the coefficients"));
    }
    for (Determinant determinant : fits.determinants(fit)) {
      // An error in the score moves the estimate by that error times its variance.
      double error = uncertainty.error(determinant.parameter());
      double moved = determinant.accuracy().slope() * error * error;
      if (moved > 0) {
        notes.add(
            "The approximation moves the estimate of %s by less than %s."
                .formatted(determinant.parameter(), Text.significant(moved, 2)));
      }
    }
    if (uncertainty.traceError() > 0) {
      notes.add(Uncertainty.traceNote("The standard errors are", uncertainty.traceError()));
    }
    if (model.parameters().stream().anyMatch(name -> !Double.isFinite(uncertainty.error(name)))) {
      notes.add("A parameter without a standard error is not identified at this fit.");
    }
    return notes;
  }
}
