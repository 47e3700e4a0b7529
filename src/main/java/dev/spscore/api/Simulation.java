package dev.spscore.api;

import dev.spscore.report.StudyReport;
import dev.spscore.result.CellResult;
import dev.spscore.result.Execution;
import dev.spscore.simulate.StudyFindings;
import dev.spscore.spark.Platform;
import java.util.List;
import java.util.Optional;

/** The results of a study. As a table it is tidy, with one row for each figure. */
public final class Simulation extends Result {
  private final StudyFindings findings;

  Simulation(StudyFindings findings, Platform platform) {
    super(new StudyReport(findings), findings.notes(), platform);
    this.findings = findings;
  }

  public List<CellResult> cells() {
    return findings.cells();
  }

  /** Where the replications ran; empty if a checkpoint held them all. */
  public Optional<Execution> execution() {
    return findings.execution();
  }
}
