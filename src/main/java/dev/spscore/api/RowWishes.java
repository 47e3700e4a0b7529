package dev.spscore.api;

import dev.spscore.request.RegressionRequest;
import dev.spscore.sample.RowTable;
import dev.spscore.sample.Uses;
import dev.spscore.spark.CallSession;
import dev.spscore.spark.RowOutputs;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is to become of the results for each row.
 *
 * @param kept whether the result holds the rows
 * @param path where they are written, if anywhere
 */
record RowWishes(boolean kept, @Nullable String path) {
  static final RowWishes NONE = new RowWishes(false, null);

  /** The regression, set to keep its rows' ids if results for each row are wanted. */
  RegressionRequest on(RegressionRequest regression) {
    return kept || path != null ? regression.tracing(Uses.Trace.IDS) : regression;
  }

  void check(CallSession call) {
    if (path != null) {
      RowOutputs.check(path, call);
    }
  }

  /**
   * Writes the rows to any path while the call's session lasts, and frees them unless they are
   * kept.
   */
  void deliver(Optional<RowTable> rows, CallSession call) {
    boolean done = false;
    try {
      if (path != null) {
        RowOutputs.write(rows.orElseThrow(), path, call);
      }
      done = true;
    } finally {
      if (!(kept && done)) {
        rows.ifPresent(RowTable::release);
      }
    }
  }

  /** The rows for the result to hold; empty unless they are to be kept. */
  Optional<RowTable> keep(Optional<RowTable> rows) {
    return rows.filter(any -> kept);
  }
}
