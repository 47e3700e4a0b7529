package dev.spscore.sample;

import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;

/** Where data come from: a file, a DataFrame or arrays. */
@FunctionalInterface
public interface TableSource {
  Table read(Wanted wanted, Notes notes);

  /** The positions in the user's data of the given rows of the table that {@link #read} returns. */
  default int[] positions(int[] rows) {
    return rows;
  }
}
