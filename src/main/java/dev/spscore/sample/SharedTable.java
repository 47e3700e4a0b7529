package dev.spscore.sample;

import dev.spscore.formula.Formula;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Data that have been read once for several regressions. Other columns still come from the source.
 */
public final class SharedTable implements TableSource {
  private final TableSource source;
  private final Wanted held;
  private final Notes told = new Notes();
  private final Table table;

  public SharedTable(SampleInputs asked) {
    source = asked.data();
    held = asked.wanted();
    table = MapPlaces.read(asked, told);
  }

  public Table table() {
    return table;
  }

  @Override
  public Table read(Wanted wanted, Notes notes) {
    if ((wanted.all() && !held.all())
        || !wanted.keys().stream().allMatch(key -> held.named(key) || table.holds(key))) {
      return source.read(wanted, notes);
    }
    notes.addAll(told.list());
    return table;
  }

  /**
   * Groups the indices of the formula's outcomes, so that the outcomes in a group are missing in
   * the same ones of the given rows.
   */
  public Collection<List<Integer>> outcomesAlike(Formula formula, int[] rows) {
    Map<BitSet, List<Integer>> alike = new LinkedHashMap<>();
    for (int outcome = 0; outcome < formula.outcomes().size(); outcome++) {
      BitSet missing = new BitSet();
      formula
          .only(List.of(outcome))
          .columns()
          .forEach(name -> missing.or(table.column(name).missing()));
      alike
          .computeIfAbsent(
              Indices.chosen(missing.isEmpty() ? 0 : rows.length, at -> missing.get(rows[at])),
              key -> new ArrayList<>())
          .add(outcome);
    }
    return alike.values();
  }
}
