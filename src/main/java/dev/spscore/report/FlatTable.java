package dev.spscore.report;

import dev.spscore.io.CsvText;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Typed columns and their rows, with null where a value is missing. */
public final class FlatTable {
  /** What a column holds. */
  public enum Type {
    TEXT,
    WHOLE,
    NUMBER,
    FLAG
  }

  private static final String VERSION = "format_version";

  private final Map<String, Type> columns = new LinkedHashMap<>();
  private final List<Tree> rows = new ArrayList<>();

  FlatTable column(Type type, String... names) {
    Arrays.stream(names).forEach(name -> columns.put(name, type));
    return this;
  }

  /**
   * Puts the column of the format's version at this position instead of last, so that columns added
   * later do not move it.
   */
  FlatTable version() {
    return column(Type.WHOLE, VERSION);
  }

  void add(Tree row) {
    rows.add(row.with(VERSION, Report.FORMAT_VERSION));
  }

  List<Tree> trees() {
    return rows;
  }

  public Map<String, Type> columns() {
    Map<String, Type> all = new LinkedHashMap<>(columns);
    all.put(VERSION, Type.WHOLE);
    return all;
  }

  /**
   * The rows, whose values are strings, longs, doubles, booleans or null, in the order of the
   * columns.
   */
  public List<@Nullable Object[]> rows() {
    Set<Map.Entry<String, Type>> all = columns().entrySet();
    return Lists.map(
        rows,
        row ->
            all.stream()
                .map(own -> typed(row.members().get(own.getKey()), own.getValue()))
                .toArray());
  }

  private static @Nullable Object typed(@Nullable Object wrapped, Type type) {
    Object value = Tree.plain(wrapped);
    if (value instanceof Number number) {
      return type == Type.WHOLE ? (Object) number.longValue() : (Object) number.doubleValue();
    }
    return value;
  }

  public String toCsv() {
    StringBuilder text =
        new StringBuilder(Lists.join(",", columns().keySet(), CsvText::cell)).append('\n');
    for (@Nullable Object[] row : rows()) {
      StringJoiner line = new StringJoiner(",", "", "\n");
      for (Object value : row) {
        line.add(
            value == null
                ? ""
                : value instanceof Double number
                    ? Text.exact(number)
                    : CsvText.cell(value.toString()));
      }
      text.append(line);
    }
    return text.toString();
  }
}
