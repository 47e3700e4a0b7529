package dev.spscore.report;

import dev.spscore.result.CellResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Which settings vary in a study, and which part each plays in its tables and charts. */
final class StudyAxes {
  /** The settings that can head a table's rows. The others tell one table from the next. */
  private static final List<String> ROW_KEYS =
      List.of("n", "draw", "lag", "effect_error", "error", "variance_ratio");

  private final List<CellResult> cells;
  private final List<String> keys;

  StudyAxes(List<CellResult> cells) {
    this.cells = cells;
    keys = cells.stream().flatMap(cell -> cell.design().keySet().stream()).distinct().toList();
  }

  static boolean varies(List<CellResult> among, String key) {
    return among.stream().map(cell -> value(cell, key)).distinct().count() > 1;
  }

  static String value(CellResult cell, String key) {
    Object value = cell.design().getOrDefault(key, "");
    return value instanceof Double number ? Text.significant(number, 5) : value.toString();
  }

  static String describe(CellResult cell, List<String> which) {
    return which.stream()
        .filter(cell.design()::containsKey)
        .map(key -> key.replace('_', '-') + " " + value(cell, key))
        .collect(Collectors.joining(", "));
  }

  /** The settings that all cells share, without the parameters that are zero. */
  String common() {
    return describe(
        cells.get(0),
        Lists.filter(
            keys,
            key ->
                !varies(cells, key)
                    && (key.equals("seed") || !value(cells.get(0), key).equals("0"))));
  }

  List<String> rowKeys(List<CellResult> among) {
    return Lists.filter(ROW_KEYS, key -> varies(among, key));
  }

  /** The cells by table, under each table's heading. */
  Map<String, List<CellResult>> tables() {
    return apartFrom(cells, ROW_KEYS);
  }

  /** Groups cells that differ only in those settings, under a description of the rest. */
  Map<String, List<CellResult>> apartFrom(List<CellResult> among, List<String> free) {
    List<String> fixed = Lists.filter(keys, key -> !free.contains(key) && varies(cells, key));
    return among.stream()
        .collect(
            Collectors.groupingBy(
                cell -> describe(cell, fixed), LinkedHashMap::new, Collectors.toList()));
  }
}
