package dev.spscore.analysis.fit;

import dev.spscore.InputException;
import dev.spscore.analysis.GroupLikelihood;
import dev.spscore.analysis.Wording;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.Hausman;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.SpectralFits;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FittedSample;
import dev.spscore.model.LinearFit;
import dev.spscore.model.Sample;
import dev.spscore.numeric.Interval;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.option.Scale;
import dev.spscore.request.Covariance;
import dev.spscore.result.Estimate;
import dev.spscore.result.FitTest;
import dev.spscore.result.TestResult;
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
  private static final double MOST_HAUSMAN_WORK = 2e7;

  private final FittedSample sample;
  private final Supplier<FittedSample> onDataRows;
  private final FittedRows rows;
  private final Model model;
  private final double level;
  private final Inference inference;
  private final GroupLikelihood groups;

  /** A warning about effects that bias the fit, if there are any. */
  private final Optional<String> warning;

  private LikelihoodFit(
      FittedSample sample,
      Supplier<FittedSample> onDataRows,
      GroupLikelihood groups,
      Model model,
      double level) {
    this.groups = groups;
    this.onDataRows = onDataRows;
    this.level = level;
    inference = new Inference(level);
    this.sample = sample;
    this.model = model;
    rows = sample.rows();
    DesignWarnings design = new DesignWarnings(sample, model);
    warning = design.aboutSpanningEffects().or(design::aboutDummies);
  }

  static FitResult of(Sample sample, Model model, double level) {
    FittedSample fitted = sample.fitted();
    GroupLikelihood groups = new GroupLikelihood(fitted.rows());
    boolean fromSums =
        !fitted.rows().blocks().isWhole()
            && model.allowsFixedEffects()
            && !model.parameters().isEmpty();
    Supplier<FittedSample> onDataRows = () -> sample.onDataRows(true).fitted();
    if (model.hasShock() || (fromSums && groups.obstacle().isEmpty())) {
      return of(fitted, onDataRows, groups, model, level);
    }
    Design design = sample.design();
    Models models = new Models(design);
    models.obstacle(model).ifPresent(reason -> refuse(model, reason));
    return new LikelihoodFit(fitted, onDataRows, groups, model, level)
        .fit(
            () -> models.fitsTo(sample.scaledResponse()),
            fit -> Multipliers.of(models.covering(fit).lagFilter(), fit.lag(), design.constant()));
  }

  static FitResult of(FittedSample sample, Model model, double level) {
    return of(sample, () -> sample, new GroupLikelihood(sample.rows()), model, level);
  }

  /** Refuses a model that has no likelihood on the given groups. */
  static void require(GroupLikelihood groups, Model model) {
    groups.askEarly();
    groups.obstacle().ifPresent(reason -> refuse(model, reason));
    if (model.hasShock() && !groups.leavesShocks()) {
      throw new InputException(
          "The %s model cannot be fitted: each group has an effect of its own, which takes up any shock that it shares. Absorb a wider level, such as the school for classes, or leave the shock out of the model."
              .formatted(Names.of(model)));
    }
  }

  private static FitResult of(
      FittedSample sample,
      Supplier<FittedSample> onDataRows,
      GroupLikelihood groups,
      Model model,
      double level) {
    require(groups, model);
    Scale scale = sample.summary().weights().scale();
    return new LikelihoodFit(sample, onDataRows, groups, model, level)
        .fit(groups::fitter, fit -> groups.multipliers(scale, fit.lag()));
  }

  private static void refuse(Model model, String reason) {
    throw new InputException(
        "The model cannot be fitted: %s. For a lag use --method iv or --method robust%s, and for dependent errors --model ols with --vcov cluster:COL or conley:CUTOFF."
            .formatted(reason, model.hasShock() ? " with --model lag" : ""));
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

  private Estimates estimates(
      ModelFit fit,
      Uncertainty uncertainty,
      Function<ModelFit, Optional<Multipliers>> multipliers,
      Notes notes) {
    double unit = 1 / rows.response().scale();
    LinearFit linear =
        uncertainty.estimates(fit, rows.design().basis(), rows.facts().names(), unit);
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
            linear, sample.equation().roles(), lambda -> multipliers.apply(fit), inference, notes),
        new JointLaw(linear, inference));
  }

  private FitResult describe(
      Fitter fits, ModelFit fit, Function<ModelFit, Optional<Multipliers>> multipliers) {
    Uncertainty uncertainty = fits.uncertainty(fit);
    Notes notes = notes(fits, fit, uncertainty);
    Estimates estimates = estimates(fit, uncertainty, multipliers, notes);
    Optional<LagSet> lagSet = Optional.empty();
    if (model.hasLag() && model.hasShock() && fits instanceof SpectralFits spectral) {
      LagSet set = LagSet.of(fits.profile(fit.model(), true), fits.admissible(true), inference);
      estimates =
          set.widen(
              estimates,
              lambda ->
                  spectral.atLag(
                      lambda, (own, given) -> estimates(own, given, multipliers, new Notes())),
              inference);
      notes.addAll(GroupWarnings.aboutInterval(set, "its profile likelihood"));
      lagSet = Optional.of(set);
    }
    FitChecks checks = new FitChecks(sample, model, notes);
    boolean amiss = checks.ofLikelihood(fit);
    Optional<List<Interval>> robustLags =
        WeakLag.isOf(model, rows)
            ? robustLags(fit, amiss || !model.hasShock() || checks.isNotNormal(fit), notes)
            : Optional.empty();
    List<FitTest> tests = hausman(fits, fit, notes);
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
        robustLags,
        methods.isEmpty() ? "closed form" : String.join(" and ", methods),
        notes.list(),
        rows.blocks().location(),
        tests);
  }

  /**
   * Hausman's test, for the error model only. It is left out if it would take a solve over many
   * links for each of many regressors.
   */
  private List<FitTest> hausman(Fitter fits, ModelFit fit, Notes notes) {
    if (model != Model.ERROR) {
      return List.of();
    }
    int rank = rows.facts().names().size();
    if (!(fits instanceof SpectralFits)
        && (double) rows.facts().rows() * rank * (rank + 30) > MOST_HAUSMAN_WORK) {
      notes.add(
          "Hausman's test of this model would take long, and was left out. Run it with diagnose --tests hausman-error.");
      return List.of();
    }
    Hausman hausman = fits.hausman(fit);
    TestResult test =
        TestResult.chiSquared(
            Hausman.NAME,
            hausman.statistic(),
            hausman.directions().length,
            Hausman.NOTHING_TO_COMPARE);
    if (test.rejectsAt(level / 5)) {
      notes.add(
          "Warning: least squares and this model give clearly different coefficients (%s), so the model is likely misspecified. A regressor that neighbours share may be missing: try --model durbin-error."
              .formatted(Wording.cite(test, level)));
    }
    return test.statistic().isEmpty()
        ? List.of()
        : List.of(
            new FitTest(
                Hausman.NAME,
                "least squares estimates the same coefficients",
                test.statistic(),
                hausman.directions().length,
                test.pValue(),
                Optional.empty()));
  }

  /**
   * The lags that the robust score does not reject, which remain valid where the likelihood's
   * interval may not.
   */
  private Optional<List<Interval>> robustLags(ModelFit fit, boolean doubtful, Notes notes) {
    String rests =
        "his interval for the lag rests on normal errors of equal variance, and can be far off without them.";
    try {
      WeakLag weak = WeakLag.of(onDataRows.get(), model, inference, false, new Notes());
      boolean agrees = weak.test().statistic(fit.lag()) <= inference.critical();
      notes.add(
          "%s%s --method robust needs neither, and allows %s."
              .formatted(doubtful || !agrees ? "Warning: t" : "T", rests, weak.describe()));
      return Optional.of(weak.test().pieces());
    } catch (NumericalFailure failure) {
      notes.add(
          "Warning: t%s --method robust cannot check it: %s.".formatted(rests, failure.reason()));
      return Optional.empty();
    }
  }

  private Notes notes(Fitter fits, ModelFit fit, Uncertainty uncertainty) {
    Notes notes = new Notes();
    warning.ifPresent(notes::add);
    if (fit.model() == Model.SARAR && fits.parametersCancel(fit)) {
      notes.add(DesignWarnings.CANCELLING);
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
