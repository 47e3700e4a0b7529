package dev.spscore.analysis;

import dev.spscore.analysis.plot.Plots;
import dev.spscore.engine.Location;
import dev.spscore.result.Band;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Execution;
import dev.spscore.result.HotSpots;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.TestResult;
import dev.spscore.sample.RowTable;
import java.util.List;
import java.util.Optional;

/**
 * Everything that a diagnosis found.
 *
 * @param named whether the user chose the tests
 */
public record DiagnosisResult(
    SampleSummary sample,
    RegressionSummary regression,
    List<TestResult> tests,
    boolean named,
    Conclusion conclusion,
    Optional<Execution> execution,
    List<String> notes,
    Optional<Plots> plots,
    Optional<HotSpots> hotSpots,
    List<Band> correlogram,
    boolean instrumented,
    Location location,
    Optional<RowTable> rows) {
  /** Why the table of coefficients would mislead, once dependence has been found. */
  public Optional<String> regressionCaution() {
    boolean found =
        conclusion.next().isPresent()
            || (sample.family().isPresent()
                && conclusion.verdict() != Conclusion.Verdict.NONE
                && !conclusion.tests().isEmpty());
    return Optional.of(
            "These standard errors assume independent errors, and the tests point to dependence. They are likely too small, and the estimates may be biased. Take both from the fit that the conclusion names.")
        .filter(text -> found);
  }
}
