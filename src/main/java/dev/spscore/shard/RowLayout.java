package dev.spscore.shard;

import dev.spscore.formula.Expansion;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which 64-bit word of a row's record holds what; negative where there is no such thing. The id and
 * the period come first. Factors and sets are {@link Keys}, and numbers are their bits.
 *
 * @param clusters a word for each way of clustering
 * @param sets a word for each set of effects after the formula's bar
 * @param sites for a set such as school:year, the word of the school, which lasts while the set's
 *     levels change
 * @param keyed a word for each set whose levels a saved model needs
 * @param variables the first word of each of the formula's variables
 * @param widths how many columns of numbers each variable has; zero for a factor
 * @param root the square root of the case weight
 * @param response the word of the first outcome, which the others follow
 */
record RowLayout(
    int id,
    int period,
    int group,
    int[] clusters,
    int[] sets,
    int[] sites,
    int[] keyed,
    int[] variables,
    int[] widths,
    int root,
    int response,
    int outcomes)
    implements Serializable {
  static RowLayout of(
      boolean hasId,
      boolean panel,
      boolean groups,
      int ways,
      List<Boolean> hasSite,
      int keyedSets,
      int[] widths,
      boolean weighted,
      int outcomes) {
    int next = 0;
    int id = hasId ? next++ : -1;
    int period = panel ? next++ : -1;
    int group = groups ? next++ : -1;
    int[] clusters = IntStream.range(next, next + ways).toArray();
    next += ways;
    int[] sets = IntStream.range(next, next + hasSite.size()).toArray();
    next += sets.length;
    int[] sites = new int[sets.length];
    for (int set = 0; set < sets.length; set++) {
      sites[set] = hasSite.get(set) ? next++ : -1;
    }
    int[] keyed = IntStream.range(next, next + keyedSets).toArray();
    next += keyedSets;
    int[] variables = new int[widths.length];
    for (int v = 0; v < widths.length; v++) {
      variables[v] = next;
      next += Math.max(1, widths[v]);
    }
    int root = weighted ? next++ : -1;
    return new RowLayout(
        id, period, group, clusters, sets, sites, keyed, variables, widths, root, next, outcomes);
  }

  int width() {
    return response + outcomes;
  }

  /** Whether the part is a level of a factor, and not a column of numbers. */
  boolean isLevel(Expansion.Part part) {
    return widths[part.variable()] == 0;
  }

  int word(Expansion.Part part) {
    return variables[part.variable()] + (isLevel(part) ? 0 : part.index());
  }

  /** The words that hold numbers. */
  IntStream numbers() {
    return IntStream.concat(
        IntStream.range(0, widths.length)
            .flatMap(v -> IntStream.range(variables[v], variables[v] + widths[v])),
        IntStream.range(root >= 0 ? root : response, width()));
  }
}
