package dev.spscore.engine;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.weights.GroupWeights;
import java.util.List;

/** Questions about whole groups, even where their rows lie in several blocks. */
public final class GroupTotals {
  private GroupTotals() {}

  /**
   * Asks for a sum over groups. {@code part} gets a column with each group's number of rows, and
   * then for each field a column with each group's total.
   */
  public static <R extends Record> Later<R> ask(
      Blocks blocks, List<Field> fields, Class<R> type, Keyed.Step<R> part) {
    List<Field> all = Lists.concat(List.of(Field.ones()), fields);
    return blocks.wideGroups() > 0 || blocks.scatter() == Scatter.GROUPS
        ? blocks.askByKey(
            type, block -> parts(block, all), List.of(), bucket -> part.apply(bucket.merged()))
        : blocks.ask(type, block -> part.apply(parts(block, all)));
  }

  private static Keyed parts(Block block, List<Field> fields) {
    GroupWeights groups = block.neighbours().weights().groupsOfRows().orElse(null);
    if (groups == null) {
      return new Keyed(new long[0], new double[fields.size()][0]);
    }
    int[] wide = block.neighbours().wide();
    return new Keyed(
        Indices.longs(
            groups.groups(),
            group -> wide.length > 0 ? wide[group] : (block.number() + 1L) << Integer.SIZE | group),
        Vectors.map(block.values(fields), groups::groupSums));
  }
}
