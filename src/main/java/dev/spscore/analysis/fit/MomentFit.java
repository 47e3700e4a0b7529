package dev.spscore.analysis.fit;

import dev.spscore.analysis.Wording;
import dev.spscore.io.Notes;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Multipliers;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedSample;
import dev.spscore.model.LinearFit;
import dev.spscore.moments.ErrorMoments;
import dev.spscore.moments.Meat;
import dev.spscore.moments.TwoStage;
import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.request.Covariance;
import dev.spscore.request.Estimation;
import dev.spscore.request.Request;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Fits a model by least squares, instruments and moments, in memory or on shards. */
record MomentFit(FittedSample sample, Equation equation, Notes notes) {

  /** Beyond this share of the rows, effects shrink the residuals enough to matter in a sandwich. */
  private static final double MANY_EFFECTS = 0.1;

  MomentFit(FittedSample sample) {
    this(sample, sample.equation(), new Notes());
    notes.addAll(sample.notes());
  }

  FitResult fit(
      Request.Fit request, Meat conley, DoubleFunction<Optional<Multipliers>> multipliers) {
    Model model = request.model();
    Estimation asked = request.estimation();
    TwoStage.Problem problem = TwoStage.Problem.of(equation, model.hasLag());
    TwoStage fit = new TwoStage(equation, problem);
    Optional<ErrorMoments> errors =
        model.hasSharedErrors() ? Optional.of(ErrorMoments.of(equation, fit)) : Optional.empty();
    fit = errors.map(moments -> moments.refit(equation, problem)).orElse(fit);
    Optional<Meat> meat = meat(asked.covariance(), conley);
    LinearFit estimates = fit.estimates(meat);
    notes.addAll(fit.warnings());
    noteNegativeVariances(estimates);
    new FitChecks(sample, model, notes).ofMoments(fit.residuals(), asked.covariance());
    noteUncheckedWeights(request);

    boolean iv = errors.isPresent() || !problem.endogenous().isEmpty();
    Inference inference =
        new Inference(
            asked.level(),
            meat.map(Meat::freedom).orElse(iv ? Double.POSITIVE_INFINITY : fit.freedom()));
    Map<String, Estimate> parameters = new LinkedHashMap<>();
    if (model.hasLag()) {
      parameters.put(
          Uncertainty.LAG,
          inference.of(
              estimates.value(LinearFit.LAG), estimates.errorOf(Map.of(LinearFit.LAG, 1.0))));
      if (equation.rows().design().lagDependsOnOrigin().get()) {
        notes.add(Design.originWarning("The lag and the coefficients"));
      }
    }
    errors.ifPresent(moments -> parameters.put(Uncertainty.ERROR, errorParameter(model, moments)));

    String words =
        (errors.isPresent() ? "moments and " : "")
            + (problem.endogenous().isEmpty() ? "" : "two-stage ")
            + "least squares";
    Optional<ConleyKernel> kernel = asked.conleyKernel();
    Map<String, Impact> impacts =
        Impacts.of(estimates, equation.roles(), multipliers, inference, notes);
    double variance =
        errors.isPresent() && problem.endogenous().isEmpty()
            ? errors.get().variance()
            : fit.variance();
    return new FitResult(
        sample.summary(),
        request.model(),
        new FitResult.Method(
            iv ? FitMethod.IV : FitMethod.ML,
            words,
            asked.covariance(),
            kernel,
            allowance(asked.covariance(), kernel, equation)),
        iv
            ? Double.NaN
            : ModelFit.concentrated(fit.residualSquares(), equation.rows().facts().rowsLeft()),
        new Estimates(
            Collections.unmodifiableMap(parameters),
            Estimates.coefficients(estimates, inference),
            new Estimate(variance, OptionalDouble.empty()),
            impacts,
            new JointLaw(estimates, inference)),
        asked.level(),
        Optional.empty(),
        Optional.empty(),
        "none",
        notes.list(),
        equation.rows().blocks().location(),
        List.of());
  }

  void noteUncheckedWeights(Request.Fit request) {
    if (!request.usesWeights()
        && request.regression().weights() != null
        && equation.clusters().ways().isEmpty()
        && !request.estimation().covariance().allowsDependence()) {
      notes.add(
          "This model does not use the weights, so it has not checked that neighbours' errors are independent, as these standard errors assume. The diagnosis tests that.");
    }
  }

  private Estimate errorParameter(Model model, ErrorMoments moments) {
    notes.add(
        "The error parameter comes from Kelejian and Prucha's moments, which assume equal variances and give it no standard error.");
    if (equation.rows().facts().hasLargeFactors()) {
      notes.add(
          "Warning: those moments assume few effects, and dummies for many levels bias the error parameter. Leave it out, and allow for dependent errors with --vcov.");
    }
    if (moments.range().endsAt(moments.rho())) {
      notes.add(
          ModelFit.boundary(model, Uncertainty.ERROR, moments.rho(), moments.range().describe()));
    }
    return new Estimate(moments.rho(), OptionalDouble.empty());
  }

  Optional<Meat> meat(Covariance covariance, Meat conley) {
    DesignFacts facts = equation.rows().facts();
    double share = 1 - facts.freedom() / (double) facts.rows();
    boolean byRow =
        covariance.kind() == Covariance.Kind.ROBUST
            || (covariance.kind() == Covariance.Kind.CONLEY && facts.periods() == 1);
    if (byRow && share > MANY_EFFECTS) {
      notes.add(
          "Warning: the effects and regressors take up "
              + Wording.percent(Math.round(100 * share) / 100.0)
              + " of the rows, and these standard errors have no small-sample factor, so they are too small. Clusters that contain the effects do not have that fault.");
    }
    return switch (covariance.kind()) {
      case IID -> Optional.empty();
      case ROBUST -> Optional.of(Meat.ROBUST);
      case CLUSTER -> Optional.of(new ClusterMeat(sample, covariance, notes));
      case CONLEY -> Optional.of(conley);
    };
  }

  void noteNegativeVariances(LinearFit estimates) {
    double[] errors = estimates.errors();
    List<String> negative =
        IntStream.range(0, errors.length)
            .filter(j -> Double.isNaN(errors[j]))
            .mapToObj(estimates.names()::get)
            .map(name -> name.equals(LinearFit.LAG) ? Uncertainty.LAG : name)
            .toList();
    if (!negative.isEmpty()) {
      notes.add(
          "Warning: the variance came out negative for "
              + Text.examples(negative)
              + ", which so has no standard error. Two-way clusters can do that if they are few, and Conley's sum with --kernel uniform or a wide cutoff.");
    }
  }

  /** What standard errors of the given kind allow for, in a sentence. */
  static String allowance(Covariance covariance, Optional<ConleyKernel> kernel, Equation equation) {
    return switch (covariance.kind()) {
      case IID -> "The standard errors assume independent errors of equal variance; see --vcov.";
      case ROBUST -> "The standard errors allow for unequal variances.";
      case CLUSTER ->
          "The standard errors are clustered by "
              + Lists.join(
                  " and by ",
                  equation.clusters().ways(),
                  columns ->
                      (columns.size() == 1
                              ? ""
                              : columns.size() == 2 ? "each pair of " : "each combination of ")
                          + String.join(" and ", columns))
              + ".";
      case CONLEY ->
          "The standard errors are Conley's, with a cutoff of %s and the %s kernel."
              .formatted(Text.exact(covariance.cutoff()), Names.of(kernel.orElseThrow()));
    };
  }
}
