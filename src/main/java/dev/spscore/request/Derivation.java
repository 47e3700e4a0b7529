package dev.spscore.request;

import dev.spscore.io.table.Wanted;
import dev.spscore.shard.LargeTable;
import dev.spscore.support.Lists;
import java.util.List;

/** Columns that are worked out from a table's own, row by row, wherever it is read. */
public interface Derivation extends LargeTable.Change {
  /** Their names. */
  List<String> derived();

  /** The columns that they need, and any that they use if the table has them. */
  Wanted sources();

  default boolean isAskedFor(Wanted wanted) {
    return derived().stream().anyMatch(wanted::named);
  }

  /** What must be read to give those columns. */
  default Wanted behind(Wanted wanted) {
    return Wanted.of(
            Lists.concat(
                Lists.filter(wanted.required(), name -> !derived().contains(name)),
                sources().required()),
            false)
        .andAnyOf(Lists.filter(wanted.keys(), name -> !derived().contains(name)))
        .andAnyOf(sources().keys());
  }
}
