package dev.spscore.analysis;

import dev.spscore.InputException;
import dev.spscore.likelihood.Determinant;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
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
          "The " + Names.of(model) + " fit did not converge: " + failure.reason() + ".", failure);
    }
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
        fit.logLikelihood() - design.rows() * Math.log(unit),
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
