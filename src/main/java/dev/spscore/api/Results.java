package dev.spscore.api;

import dev.spscore.report.BatchReport;
import dev.spscore.request.Batch;
import dev.spscore.sample.RowTable;
import dev.spscore.spark.CallSession;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A result for each outcome of {@code c(a, b) ~ x}, and for each subsample. As a table it has the
 * rows of them all, with adjusted p-values.
 */
public final class Results<T extends Result> extends Result {
  private final Batch<T> batch;
  private final BatchReport report;

  Results(Batch<T> batch, BatchReport report, CallSession call, Optional<RowTable> rows) {
    super(report, report.notes(), call, rows);
    this.batch = batch;
    this.report = report;
  }

  /**
   * The results, by labels such as {@code math}, {@code grade = 1} or {@code math, grade = 1}. A
   * note tells of any regression that has no result.
   */
  public Map<String, T> each() {
    Map<String, T> all = new LinkedHashMap<>();
    batch
        .parts()
        .forEach(part -> part.result().ifPresent(result -> all.put(batch.label(part), result)));
    return Collections.unmodifiableMap(all);
  }

  /**
   * Holm's adjusted p-values for the named test or estimate, by the labels of {@link #each}; NaN
   * where there is no p-value.
   */
  public Map<String, Double> adjustedPValues(String name) {
    return Collections.unmodifiableMap(report.adjusted().adjusted(name));
  }
}
