package dev.spscore.sample;

import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;

/** Where data come from: a file, a DataFrame or arrays. */
@FunctionalInterface
public interface TableSource {
  Table read(Wanted wanted, Notes notes);

  /** The places in the user's data of some rows of the table that it reads. */
  default int[] positions(int[] rows) {
    return rows;
  }
}
