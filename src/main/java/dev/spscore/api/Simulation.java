package dev.spscore.api;

import dev.spscore.report.StudyReport;
import dev.spscore.result.CellResult;
import dev.spscore.result.Execution;
import dev.spscore.simulate.StudyResult;
import dev.spscore.spark.CallSession;
import java.util.List;
import java.util.Optional;

/** The results of a study. As a table it is tidy, with one row for each figure. */
public final class Simulation extends Result {
  private final StudyResult result;

  Simulation(StudyResult result, CallSession call) {
    super(new StudyReport(result), result.notes(), call);
    this.result = result;
  }

  public List<CellResult> cells() {
    return result.cells();
  }

  /** Where the replications ran; empty if a checkpoint held every cell. */
  public Optional<Execution> execution() {
    return result.execution();
  }
}
