package dev.spscore.model;

import dev.spscore.engine.Field;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A set of effects whose levels are numbered alike in all blocks. {@code codes} holds each row's
 * level, or a negative number if the row has none in this set.
 */
public record CodedSet(Field codes, int levels) implements Serializable {
  static int levels(List<CodedSet> sets) {
    return sets.stream().mapToInt(CodedSet::levels).sum();
  }

  /** On each row, the table's entry for the row's level, or zero if the row has no level. */
  Field lookUp(double[] table) {
    return new Field(
        block -> {
          double[] values = codes.on(block).clone();
          for (int row = 0; row < values.length; row++) {
            values[row] = values[row] < 0 ? 0 : table[(int) values[row]];
          }
          return values;
        });
  }

  /** The sum of each row's effects, which are listed set after set. */
  static Field lookUp(List<CodedSet> sets, double[] effects) {
    Field sum = Field.zeros();
    for (int set = 0, from = 0; set < sets.size(); from += sets.get(set++).levels) {
      Field own =
          sets.get(set).lookUp(Arrays.copyOfRange(effects, from, from + sets.get(set).levels));
      sum = set == 0 ? own : sum.plus(1, own);
    }
    return sum;
  }
}
