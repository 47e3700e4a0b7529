package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.request.Setting;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A study as it was written: settings for all cells, and grids that add to or override them. A key
 * with several values is an axis, and a grid's cells are all their combinations.
 */
public record StudyPlan(
    String title, Map<Setting, List<String>> common, List<Map<Setting, List<String>>> grids) {
  public static final StudyPlan EMPTY =
      new StudyPlan("Monte Carlo study", Map.of(), List.of(Map.of()));
  private static final int MOST_CELLS = 100_000;

  /** The plan with the given values for their keys in every grid. */
  StudyPlan with(Map<Setting, List<String>> overrides) {
    for (Map.Entry<Setting, List<String>> setting : overrides.entrySet()) {
      if (setting.getValue().isEmpty()) {
        throw new InputException("The study key " + Names.of(setting.getKey()) + " needs a value.");
      }
    }
    return new StudyPlan(
        title, merged(common, overrides), Lists.map(grids, grid -> merged(grid, overrides)));
  }

  /** The first map with the overrides applied. A key that is overridden keeps its place. */
  private static <V> Map<Setting, V> merged(Map<Setting, V> first, Map<Setting, V> overrides) {
    Map<Setting, V> merged = new LinkedHashMap<>(first);
    merged.putAll(overrides);
    return merged;
  }

  /** Every cell's settings. Within a grid, the axis written last varies fastest. */
  List<Settings> cells() {
    Set<Settings> cells = new LinkedHashSet<>();
    for (Map<Setting, List<String>> grid : grids) {

      List<Map<Setting, String>> partial = List.of(Map.of());
      for (Map.Entry<Setting, List<String>> axis : merged(common, grid).entrySet()) {
        List<String> values =
            axis.getKey().takesList()
                ? List.of(String.join(",", axis.getValue()))
                : axis.getValue();
        if (cells.size() + (long) partial.size() * values.size() > MOST_CELLS) {
          throw new InputException(
              "The study has more than the limit of " + Text.whole(MOST_CELLS) + " cells.");
        }
        partial =
            partial.stream()
                .flatMap(cell -> values.stream().map(value -> extended(cell, axis.getKey(), value)))
                .toList();
      }
      partial.forEach(cell -> cells.add(new Settings(cell)));
    }
    return List.copyOf(cells);
  }

  private static Map<Setting, String> extended(
      Map<Setting, String> cell, Setting key, String value) {
    Map<Setting, String> longer = new EnumMap<>(Setting.class);
    longer.putAll(cell);
    longer.put(key, value);
    return longer;
  }
}
