package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.report.DiagnosisReport;
import dev.spscore.result.Band;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Execution;
import dev.spscore.result.HotSpots;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.TestResult;
import dev.spscore.sample.RowTable;
import dev.spscore.spark.CallSession;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;

/** The tests of one regression. As a table it has one row for each test. */
public final class Diagnosis extends Result {
  private final DiagnosisResult result;

  private final Optional<String> nextStep;

  Diagnosis(DiagnosisReport report, CallSession call, Optional<RowTable> rows) {
    super(report, report.notes(), call, rows);
    result = report.result();
    nextStep = report.nextStep();
  }

  public SampleSummary sample() {
    return result.sample();
  }

  public List<TestResult> tests() {
    return result.tests();
  }

  /** The result of the named test, which must be one of the tests that were run. */
  public TestResult test(String name) {
    List<String> names = Lists.map(tests(), TestResult::test);
    if (!names.contains(name)) {
      throw new InputException(
          "The test " + Text.quote(name) + " was not run. " + Names.hint(name, names));
    }
    return tests().get(names.indexOf(name));
  }

  public Conclusion conclusion() {
    return result.conclusion();
  }

  /**
   * The call to make next, if dependence was found. It names the variables {@code spscore} and
   * {@code regression}.
   */
  public Optional<String> nextStep() {
    return nextStep;
  }

  public RegressionSummary regression() {
    return result.regression();
  }

  /** Where the bootstrap ran; empty if there was none. */
  public Optional<Execution> execution() {
    return result.execution();
  }

  /**
   * The counts of hot spots. They are present if the results for each row were asked for or a map
   * is drawn, and the local statistics have p-values.
   */
  public Optional<HotSpots> hotSpots() {
    return result.hotSpots();
  }

  /** Whether the data stayed in Spark. */
  public boolean isSharded() {
    return result.location().sharded();
  }

  /**
   * A test for each band of distances; empty unless {@link DiagnoseOptions#withCorrelogram} asked
   * for them.
   */
  public List<Band> correlogram() {
    return result.correlogram();
  }
}
