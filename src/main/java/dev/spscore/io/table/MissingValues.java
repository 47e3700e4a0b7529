package dev.spscore.io.table;

import dev.spscore.io.Decimals;
import dev.spscore.io.Spelling;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Which cells of a table are missing beyond the usual ones, and where the usual marks are values.
 * It is decided once for a table, so that all of its pieces are read alike.
 *
 * @param codes the missing-value codes that the user named, by a column's position
 * @param literal the positions of the columns in which NA and its like are values
 */
public record MissingValues(Map<Integer, Codes> codes, Set<Integer> literal)
    implements Serializable {
  /** A column's missing-value codes as text, and the numeric ones as numbers too. */
  public record Codes(Set<String> texts, double[] numbers) implements Serializable {
    Codes(Set<String> texts) {
      this(texts, texts.stream().mapToDouble(Decimals::plain).filter(Double::isFinite).toArray());
    }

    boolean include(String text) {
      return texts.contains(Spelling.standard(text));
    }

    /**
     * Whether the value is one of the codes, also as a float: a code such as -99.9 is not quite
     * that number in a column of floats.
     */
    boolean include(double value) {
      for (double code : numbers) {
        if (value == code || value == (float) code) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * Decides from a table or its first rows. Each named code is a value for all columns, or
   * COLUMN=VALUE.
   */
  public static MissingValues of(Table head, List<String> named) {
    Map<Integer, Set<String>> texts = new HashMap<>();
    for (String code : named) {
      int sign = code.indexOf('=');
      Set<Integer> positions =
          sign > 0
              ? Set.of(head.position(code.substring(0, sign).strip()))
              : head.columns().keySet();
      String value = Spelling.standard(code.substring(sign > 0 ? sign + 1 : 0).strip());
      positions.forEach(j -> texts.computeIfAbsent(j, key -> new HashSet<>()).add(value));
    }
    Map<Integer, Codes> codes = new HashMap<>();
    texts.forEach((j, own) -> codes.put(j, new Codes(own)));
    // Among digits stored as text, NA can only stand for a missing number.
    Table coded = new MissingValues(codes, Set.of()).applyTo(head);
    Set<Integer> literal = new HashSet<>(coded.columns().keySet());
    literal.removeIf(j -> !(coded.column(j).isDeclaredText() && coded.column(j).holdsWords()));
    return new MissingValues(codes, literal);
  }

  public Table applyTo(Table table) {
    Map<Integer, Column> columns = new HashMap<>(table.columns());
    codes.forEach((j, own) -> columns.computeIfPresent(j, (key, column) -> column.without(own)));
    literal.forEach(j -> columns.computeIfPresent(j, (key, column) -> column.withMarksAsValues()));
    return table.withColumns(columns);
  }
}
