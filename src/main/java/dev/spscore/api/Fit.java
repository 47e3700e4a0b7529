package dev.spscore.api;

import dev.spscore.analysis.FitFindings;
import dev.spscore.option.Model;
import dev.spscore.report.FitReport;
import dev.spscore.result.Estimate;
import dev.spscore.result.SampleSummary;
import dev.spscore.spark.Platform;
import java.util.Map;

/** A model fitted by maximum likelihood. As a table it has one row for each estimate. */
public final class Fit extends Result {
  private final FitFindings findings;

  Fit(FitFindings findings, Platform platform) {
    super(new FitReport(findings), findings.notes(), platform);
    this.findings = findings;
  }

  public SampleSummary sample() {
    return findings.sample();
  }

  public Model model() {
    return findings.model();
  }

  public double logLikelihood() {
    return findings.logLikelihood();
  }

  /**
   * Those of {@code lag}, {@code error}, {@code effect_error} and {@code variance_ratio} that it
   * has.
   */
  public Map<String, Estimate> parameters() {
    return findings.parameters();
  }

  public Map<String, Estimate> coefficients() {
    return findings.coefficients();
  }

  /** σ², the variance of the idiosyncratic errors. */
  public Estimate variance() {
    return findings.variance();
  }
}
