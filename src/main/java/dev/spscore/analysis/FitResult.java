package dev.spscore.analysis;

import dev.spscore.InputException;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.Regressors;
import dev.spscore.model.Sample;
import dev.spscore.option.Model;
import dev.spscore.result.Estimate;
import dev.spscore.result.SampleSummary;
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
    List<String> notes) {

  public static FitResult of(Sample sample, Model model) {
    Design design = sample.design();
    Models models = new Models(design);
    model
        .estimator()
        .obstacle(models)
        .ifPresent(
            reason -> {
              throw new InputException("The model cannot be fitted: " + reason + ".");
            });
    try {
      ModelFit fit = models.fitsTo(sample.scaledResponse()).of(model.estimator());
      return describe(sample, model, models, fit, models.uncertainty(fit));
    } catch (NumericalFailure failure) {
      throw new InputException(
          "The "
              + Names.of(model)
              + " fit did not converge: "
              + failure.reason()
              + "."
              + dummiesWarning(sample, model).map(warning -> " " + warning).orElse(""),
          failure);
    }
  }

  /** Dummies for many levels, or for W's own groups, pull a spatial parameter down. */
  private static Optional<String> dummiesWarning(Sample sample, Model model) {
    Design design = sample.design();
    Regressors regressors = design.specification().regressors();
    boolean ownGroups = !design.absorbs() && design.absorbsOwnGroups();
    List<Regressors.Factor> factors =
        ownGroups && regressors.largeFactors().isEmpty()
            ? regressors.factors()
            : regressors.largeFactors();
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

  private static FitResult describe(
      Sample sample, Model model, Models models, ModelFit fit, Uncertainty uncertainty) {
    Design design = sample.design();
    double unit = 1 / sample.responseScale();
    double[] estimates = design.basis().coefficients(fit.coordinates());
    double[] errors = uncertainty.coefficientErrors(design.basis());
    Map<String, Estimate> coefficients = new LinkedHashMap<>();
    for (int j = 0; j < estimates.length; j++) {
      coefficients.put(
          design.names().get(j),
          new Estimate(unit * estimates[j], Numbers.ifFinite(unit * errors[j])));
    }
    List<String> notes = new ArrayList<>(sample.notes());
    notes.addAll(models.notes(fit));
    dummiesWarning(sample, model).ifPresent(warning -> notes.add(0, warning));
    if (design.absorbs() && model.estimator().hasErrorStructure() && design.absorbsOwnGroups()) {
      notes.add(
          "Each group has an effect of its own, so the error parameter rests only on how the variance differs with the size of the group.");
    }
    if (model.estimator().hasLag() && design.lagDependsOnOrigin()) {
      notes.add(Design.originWarning("The lag and the coefficients"));
    }
    List<Determinant> determinants = models.determinants(fit);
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
        sample.summary(),
        model,
        fit.logLikelihood() - design.residualMaker().effects().rowsLeft() * Math.log(unit),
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
        List.copyOf(notes));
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
