package dev.spscore.api;

import dev.spscore.analysis.WeightsProfile;
import dev.spscore.report.WeightsReport;
import dev.spscore.result.WeightsSummary;
import dev.spscore.spark.CallSession;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The shape of a weights matrix. */
public final class WeightsDescription extends Result {
  private final WeightsProfile result;

  WeightsDescription(WeightsProfile result, CallSession call) {
    super(new WeightsReport(result), result.notes(), call);
    this.result = result;
  }

  public int units() {
    return result.units();
  }

  public WeightsSummary summary() {
    return result.summary();
  }

  /** The number of connected parts, with the links' direction ignored. */
  public int components() {
    return result.components();
  }

  /** Whether every link has its reverse, whatever their weights. */
  public boolean hasSymmetricLinks() {
    return result.symmetricLinks();
  }

  /** How many units have each number of neighbours. */
  public Map<Integer, Integer> neighbourCounts() {
    Map<Integer, Integer> counts = new TreeMap<>();
    result
        .neighbourCounts()
        .forEach((neighbours, units) -> counts.put(neighbours, Math.toIntExact(units)));
    return Collections.unmodifiableMap(counts);
  }
}
