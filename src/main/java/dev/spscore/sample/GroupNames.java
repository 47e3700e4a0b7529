package dev.spscore.sample;

import dev.spscore.io.table.Column;
import dev.spscore.io.table.Table;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What each group is called in the data. It keeps one cell of each column for a group, and not the
 * table.
 */
record GroupNames(List<String> names, List<Column> columns) implements IntFunction<String> {
  /** The names of the groups that {@code columns} form on the given rows. */
  static GroupNames of(Table table, List<String> columns, int[] rows, GroupWeights groups) {
    int[] members = Indices.lookUp(rows, Indices.inverse(groups.membership(), groups.groups()));
    return new GroupNames(
        Lists.map(columns, table::spelling),
        Lists.map(columns, name -> table.column(name).pick(members)));
  }

  @Override
  public String apply(int group) {
    return String.join(
        ", ",
        Lists.of(
            names.size(),
            at ->
                names.get(at) + " " + columns.get(at).levelName(columns.get(at).category(group))));
  }
}
