package dev.spscore.simulate;

import dev.spscore.result.CellResult;
import dev.spscore.result.Execution;
import java.util.List;
import java.util.Optional;

/** The results of a study, cell by cell. */
public record StudyResult(
    String title, List<CellResult> cells, Optional<Execution> execution, List<String> notes) {}
