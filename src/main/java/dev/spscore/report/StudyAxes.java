package dev.spscore.report;

import dev.spscore.result.CellResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which settings vary in a study, and which part each plays in its tables and charts. */
final class StudyAxes {
  /** The settings that can head a table's rows. The others tell one table from the next. */
  private static final List<String> ROW_KEYS =
      List.of("n", "draw", "lag", "effect_error", "error", "variance_ratio", "shock", "context");

  private final List<CellResult> cells;
  private final List<String> varying;

  StudyAxes(List<CellResult> cells) {
    this.cells = cells;
    varying =
        cells.stream()
            .flatMap(cell -> cell.design().keySet().stream())
            .distinct()
            .filter(key -> varies(cells, key))
            .toList();
  }

  static boolean varies(List<CellResult> among, String key) {
    return among.stream().map(cell -> value(cell, key)).distinct().count() > 1;
  }

  static String value(CellResult cell, String key) {
    Object value = cell.design().getOrDefault(key, "");
    return value instanceof Double number ? Text.significant(number, 5) : value.toString();
  }

  private static String describe(CellResult cell, List<String> which) {
    List<String> present = Lists.filter(which, cell.design()::containsKey);
    return Lists.join(", ", present, key -> key.replace('_', '-') + " " + value(cell, key));
  }

  /** The settings that all cells share, without the parameters that are zero. */
  String common() {
    CellResult first = cells.get(0);
    List<String> shared = Lists.filter(first.design().keySet(), key -> !varying.contains(key));
    return describe(
        first, Lists.filter(shared, key -> key.equals("seed") || !value(first, key).equals("0")));
  }

  List<String> rowKeys() {
    return Lists.filter(ROW_KEYS, varying::contains);
  }

  /** The cells by table, under each table's heading. */
  Map<String, List<CellResult>> tables() {
    return apartFrom(cells, ROW_KEYS);
  }

  /**
   * Groups cells that differ only in the {@code free} settings, under a description of the other
   * settings.
   */
  Map<String, List<CellResult>> apartFrom(List<CellResult> among, List<String> free) {
    List<String> fixed = Lists.filter(varying, key -> !free.contains(key));
    Map<String, List<CellResult>> groups = new LinkedHashMap<>();
    for (CellResult cell : among) {
      groups.computeIfAbsent(describe(cell, fixed), title -> new ArrayList<>()).add(cell);
    }
    return groups;
  }

  /** Whether some test's null is false in one of the cells. */
  static boolean anyPower(List<CellResult> among) {
    return among.stream()
        .flatMap(cell -> cell.tests().stream())
        .anyMatch(test -> !test.nullHolds());
  }
}
