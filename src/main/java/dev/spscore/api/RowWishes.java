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
 * @param kept whether the result holds them
 * @param path where they are written, if anywhere
 */
record RowWishes(boolean kept, @Nullable String path) {
  static final RowWishes NONE = new RowWishes(false, null);

  /** The regression with what it must then know of its rows. */
  RegressionRequest on(RegressionRequest regression) {
    return kept || path != null ? regression.tracing(Uses.Trace.IDS) : regression;
  }

  void check(CallSession call) {
    if (path != null) {
      RowOutputs.check(path, call);
    }
  }

  /** Writes them while the call's session lasts, and frees them unless they are kept. */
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

  /** Those that the result holds. */
  Optional<RowTable> keep(Optional<RowTable> rows) {
    return rows.filter(any -> kept);
  }
}
