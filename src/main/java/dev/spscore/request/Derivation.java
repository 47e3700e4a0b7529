package dev.spscore.request;

import dev.spscore.io.table.Wanted;
import dev.spscore.shard.LargeTable;
import dev.spscore.support.Lists;
import java.util.List;

/** Columns that are worked out from a table's own, row by row, wherever it is read. */
public interface Derivation extends LargeTable.Change {
  /** The names of the derived columns. */
  List<String> derived();

  /** The columns that the derived ones need, and any that they use if the table has them. */
  Wanted sources();

  default boolean isAskedFor(Wanted wanted) {
    return derived().stream().anyMatch(wanted::named);
  }

  /** The columns that must be read to give the wanted ones, some of which may be derived. */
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
