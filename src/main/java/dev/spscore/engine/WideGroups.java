package dev.spscore.engine;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.List;

/** Sums over the few groups that are too large for one block. Each takes a pass of its own. */
public final class WideGroups {
  private WideGroups() {}

  private record Sums(ByIndex byGroup) {}

  /** Each field's sum in each wide group, by the group's number. */
  public static ByIndex sums(Blocks blocks, List<Field> fields) {
    return blocks.now(Sums.class, block -> sums(block, fields)).byGroup;
  }

  private static Sums sums(Block block, List<Field> fields) {
    ByIndex sums = new ByIndex();
    int[] wide = block.neighbours().wide();
    double[][] own =
        Vectors.map(block.values(fields), x -> block.neighbours().wideSums(Kernels.PLAIN, x));
    for (int group = 0; group < wide.length; group++) {
      sums.add(wide[group], Vectors.row(own, group));
    }
    return new Sums(sums);
  }

  /** On each row, the total of each field over its group, whether or not the group is wide. */
  static List<Field> totals(Blocks blocks, List<Field> fields) {
    ByIndex whole = sums(blocks, fields);
    return Lists.of(
        fields.size(),
        j ->
            new Field(
                block -> {
                  Neighbours own = block.neighbours();
                  double[] totals =
                      own.areWide()
                          ? Vectors.of(own.wide(), group -> whole.at(group)[j])
                          : own.groups().groupSums(fields.get(j).on(block));
                  return Vectors.pick(totals, own.groups().membership());
                }));
  }
}
