package dev.spscore.sample;

import dev.spscore.support.Lists;
import java.util.List;

/**
 * The sets whose levels a saved model has values for, each as the parts that {@link LevelKeys}
 * takes.
 *
 * @param group the parts that name a row's group; empty if the weights are not groups
 */
public record KeyedSets(List<List<String>> effects, List<String> group) {
  static final KeyedSets NONE = new KeyedSets(List.of(), List.of());

  /** The sets of effects, followed by the group's set if there is one. */
  public List<List<String>> all() {
    return group.isEmpty() ? effects : Lists.concat(effects, List.of(group));
  }
}
