package dev.spscore.api;

import dev.spscore.analysis.WeightsFindings;
import dev.spscore.report.WeightsReport;
import dev.spscore.result.WeightsSummary;
import dev.spscore.spark.Platform;
import java.util.Map;

/** The shape of a weights matrix. */
public final class WeightsDescription extends Result {
  private final WeightsFindings findings;

  WeightsDescription(WeightsFindings findings, Platform platform) {
    super(new WeightsReport(findings), findings.notes(), platform);
    this.findings = findings;
  }

  public int units() {
    return findings.units();
  }

  public WeightsSummary summary() {
    return findings.summary();
  }

  /** The connected parts, with direction ignored. */
  public int components() {
    return findings.components();
  }

  /** Whether every link has its reverse, whatever their weights. */
  public boolean hasSymmetricLinks() {
    return findings.symmetricLinks();
  }

  /** How many units have each number of neighbours. */
  public Map<Integer, Integer> neighbourCounts() {
    return findings.neighbourCounts();
  }
}
