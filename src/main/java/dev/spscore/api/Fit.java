package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.analysis.fit.FinishedFit;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.report.FitReport;
import dev.spscore.result.Estimate;
import dev.spscore.result.FitTest;
import dev.spscore.result.Impact;
import dev.spscore.result.SampleSummary;
import dev.spscore.sample.RowTable;
import dev.spscore.spark.CallSession;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A fitted model. As a table it has one row for each estimate. */
public final class Fit extends Result {
  private final FinishedFit finished;
  private final FitResult result;

  Fit(FinishedFit finished, CallSession call, Optional<RowTable> rows) {
    super(new FitReport(finished), finished.notes(), call, rows);
    this.finished = finished;
    result = finished.fit();
  }

  public SampleSummary sample() {
    return result.sample();
  }

  public Model model() {
    return result.model();
  }

  public FitMethod method() {
    return result.method().kind();
  }

  /** The log-likelihood; NaN for a fit by instruments or moments. */
  public double logLikelihood() {
    return result.logLikelihood();
  }

  /**
   * The model's parameters by name: whichever of {@code lag}, {@code error}, {@code effect_error},
   * {@code variance_ratio} and {@code shock_share} it has.
   */
  public Map<String, Estimate> parameters() {
    return result.parameters();
  }

  public Map<String, Estimate> coefficients() {
    return result.coefficients();
  }

  /** What each regressor does to the outcomes, in a model with a lag of y or X; otherwise empty. */
  public Map<String, Impact> impacts() {
    return result.impacts();
  }

  /** σ², the variance of the idiosyncratic errors. */
  public Estimate variance() {
    return result.variance();
  }

  /** Whether the data stayed in Spark. */
  public boolean isSharded() {
    return result.location().sharded();
  }

  /**
   * Akaike's criterion; NaN without a likelihood. It compares fits to the same rows with the same
   * absorbed effects.
   */
  public double aic() {
    return result.aic();
  }

  /**
   * Schwarz's criterion; NaN without a likelihood. It compares fits to the same rows with the same
   * absorbed effects.
   */
  public double bic() {
    return result.bic();
  }

  /**
   * The covariance matrix of the coefficients, and of {@code lag} and {@code error} where these two
   * have standard errors.
   */
  public Map<String, Map<String, Double>> covariance() {
    return Collections.unmodifiableMap(finished.covariance());
  }

  /** The Wald tests of the hypotheses given to {@link FitOptions#withWald}, in the order given. */
  public List<FitTest> wald() {
    return finished.wald();
  }

  /** The tests that come with the model without being asked for, such as {@code common-factor}. */
  public List<FitTest> tests() {
    return finished.tests();
  }

  /** The model in the form that {@link Spscore#predict} takes. */
  public FittedModel fittedModel() {
    boolean estimated =
        coefficients().values().stream().noneMatch(estimate -> Double.isNaN(estimate.value()));
    return new FittedModel(
        finished
            .saved()
            .orElseThrow(
                () ->
                    new InputException(
                        estimated
                            ? "This fit has not kept its model. Ask for it with the option withFittedModel()."
                            : "This fit has only intervals and no estimates, so there is no model to predict from.")));
  }
}
