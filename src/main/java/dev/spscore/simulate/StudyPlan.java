package dev.spscore.simulate;

import dev.spscore.InputException;
import dev.spscore.request.Setting;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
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

  /** The plan with those values for a key in every grid. */
  public StudyPlan with(Setting key, List<String> values) {
    if (values.isEmpty()) {
      throw new InputException("The study key " + Names.of(key) + " needs a value.");
    }
    Map<Setting, List<String>> changed = new LinkedHashMap<>(common);
    changed.put(key, values);
    List<Map<Setting, List<String>>> without = new ArrayList<>();
    for (Map<Setting, List<String>> grid : grids) {
      Map<Setting, List<String>> rest = new LinkedHashMap<>(grid);
      rest.remove(key);
      without.add(rest);
    }
    return new StudyPlan(title, changed, without);
  }

  /** Every cell's settings. Within a grid, the axis written last varies fastest. */
  List<Settings> cells() {
    Set<Settings> cells = new LinkedHashSet<>();
    for (Map<Setting, List<String>> grid : grids) {
      Map<Setting, List<String>> merged = new LinkedHashMap<>(common);
      merged.putAll(grid);
      List<Map<Setting, String>> partial = List.of(Map.of());
      for (Map.Entry<Setting, List<String>> axis : merged.entrySet()) {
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
