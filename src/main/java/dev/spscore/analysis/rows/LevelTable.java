package dev.spscore.analysis.rows;

import dev.spscore.formula.LevelKeys;
import dev.spscore.io.Labels;
import dev.spscore.io.table.Table;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.List;

/**
 * A value for each level of a set of effects, or for each group.
 *
 * @param parts what names a level, as {@link LevelKeys} takes it
 * @param slack as in {@link EffectsByLevel}; empty if there is none
 */
record LevelTable(List<String> parts, long[] keys, double[] values, double[] slack)
    implements Serializable {
  /** The table from entries that each have a level's key and its code. */
  static LevelTable of(
      List<String> parts, long[] keys, int[] codes, double[] values, double[] slack) {
    return new LevelTable(
        parts, Indices.lookUp(keys, Indices.inverse(codes, values.length)), values, slack);
  }

  /** The place in this table of each given row's level, or −1 if the level is not in it. */
  int[] find(Table table, int[] rows) {
    long[] wanted = LevelKeys.of(table, parts, rows);
    Labels known = Labels.ofDistinct(keys).orElseThrow();
    return Indices.of(wanted.length, row -> known.find(wanted[row]));
  }
}
