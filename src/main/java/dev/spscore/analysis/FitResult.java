package dev.spscore.analysis;

import dev.spscore.InputException;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.Fitter;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Dummies;
import dev.spscore.model.FittedRows;
import dev.spscore.model.FormulaText;
import dev.spscore.model.MemoryRows;
import dev.spscore.model.Sample;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.result.SampleSummary;
import dev.spscore.shard.ShardedSample;
import dev.spscore.support.Names;
import dev.spscore.support.Numbers;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A fitted model, on the response's own scale.
 *
 * @param logDeterminant how the likelihood's determinant was computed
 */
public record FitResult(
    SampleSummary sample,
    Model model,
    double logLikelihood,
    Map<String, Estimate> parameters,
    Map<String, Estimate> coefficients,
    Estimate variance,
    String logDeterminant,
    List<String> notes,
    boolean sharded) {
  public static FitResult of(Sample sample, Model model) {
    Design design = sample.design();
    Models models = new Models(design);
    model.estimator().obstacle(models).ifPresent(FitResult::refuse);
    double[] response = sample.scaledResponse();
    return of(
        new Setting(
            sample.summary(),
            new MemoryRows(design, response, sample.responseScale()),
            sample.notes(),
            dummiesWarning(
                sample.formula(),
                design.specification().regressors().dummies(),
                !design.absorbs() && design.absorbsOwnGroups(),
                model),
            false),
        model,
        models.fitsTo(response));
  }

  /** For a lag, autoregressive errors or both. */
  public static FitResult of(ShardedSample sample, Model model) {
    sample.likelihoodObstacle().ifPresent(FitResult::refuse);
    FittedRows rows = sample.rows();
    Setting setting =
        new Setting(
            sample.summary(),
            rows,
            sample.notes().list(),
            dummiesWarning(
                sample.formula(),
                sample.dummies(),
                !rows.facts().absorbs() && rows.absorbsOwnGroups(),
                model),
            true);
    return of(setting, model, sample.fitter());
  }

  /** What a fit is reported with. */
  private record Setting(
      SampleSummary summary,
      FittedRows rows,
      List<String> notes,
      Optional<String> warning,
      boolean sharded) {}

  private static void refuse(String reason) {
    throw new InputException("The model cannot be fitted: " + reason + ".");
  }

  private static FitResult of(Setting setting, Model model, Fitter fits) {
    try {
      return describe(setting, model, fits, fits.of(model.estimator()));
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The "
              + Names.of(model)
              + " fit did not converge: "
              + failure.reason()
              + "."
              + setting.warning.map(warning -> " " + warning).orElse(""),
          failure);
    }
  }

  /** Dummies for many levels, or for W's own groups, pull a spatial parameter down. */
  private static Optional<String> dummiesWarning(
      FormulaText formula, List<Dummies> dummies, boolean ownGroups, Model model) {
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
                : " Absorb them instead, with the formula '" + formula.absorbing(factors) + "'."));
  }

  private static FitResult describe(Setting setting, Model model, Fitter fits, ModelFit fit) {
    FittedRows rows = setting.rows;
    DesignFacts facts = rows.facts();
    Uncertainty uncertainty = fits.uncertainty(fit);
    double unit = 1 / rows.responseScale();
    double[] estimates = rows.basis().coefficients(fit.coordinates());
    double[] errors = uncertainty.coefficientErrors(rows.basis());
    Map<String, Estimate> coefficients = new LinkedHashMap<>();
    for (int j = 0; j < estimates.length; j++) {
      coefficients.put(
          facts.names().get(j),
          new Estimate(unit * estimates[j], Numbers.ifFinite(unit * errors[j])));
    }
    List<String> notes = new ArrayList<>(setting.notes);
    notes.addAll(fits.notes(fit));
    setting.warning.ifPresent(warning -> notes.add(0, warning));
    if (facts.absorbs() && model.estimator().hasErrorStructure() && rows.absorbsOwnGroups()) {
      notes.add(
          "Each group has an effect of its own, so the error parameter rests only on how the variance differs with the size of the group.");
    }
    if (model.estimator().hasLag() && rows.lagDependsOnOrigin()) {
      notes.add(Design.originWarning("The lag and the coefficients"));
    }
    List<Determinant> determinants = fits.determinants(fit);
    for (Determinant determinant : determinants) {
      // An error in the score moves the estimate by that error times its variance.
      double error = uncertainty.error(determinant.parameter());
      double moved = determinant.accuracy().slope() * error * error;
      if (moved > 0) {
        notes.add(
            "The approximation moves the estimate of "
                + determinant.parameter()
                + " by less than "
                + Text.significant(moved, 2)
                + ".");
      }
    }
    if (uncertainty.traceError() > 0) {
      notes.add(Uncertainty.traceNote("The standard errors are", uncertainty.traceError()));
    }
    Map<String, Estimate> parameters = parameters(fit, uncertainty);
    if (parameters.values().stream().anyMatch(estimate -> estimate.standardError().isEmpty())) {
      notes.add("A parameter without a standard error is not identified at this fit.");
    }
    return new FitResult(
        setting.summary,
        model,
        fit.logLikelihood() - facts.rowsLeft() * Math.log(unit),
        parameters,
        Collections.unmodifiableMap(coefficients),
        new Estimate(
            unit * unit * fit.variance(),
            Numbers.ifFinite(unit * unit * uncertainty.error(Uncertainty.VARIANCE))),
        determinants.isEmpty()
            ? "closed form"
            : determinants.stream()
                .map(Determinant::method)
                .distinct()
                .collect(Collectors.joining(" and ")),
        List.copyOf(notes),
        setting.sharded);
  }

  private static Map<String, Estimate> parameters(ModelFit fit, Uncertainty uncertainty) {
    Map<String, Estimate> parameters = new LinkedHashMap<>();
    fit.estimator()
        .parameters(fit)
        .forEach(
            (name, value) ->
                parameters.put(
                    name, new Estimate(value, Numbers.ifFinite(uncertainty.error(name)))));
    return Collections.unmodifiableMap(parameters);
  }
}
