package dev.spscore.formula;

import dev.spscore.io.Notes;
import dev.spscore.io.table.Categories;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers that stand for the levels of a set, such as school:year, and are the same in every table.
 * Saved models hold them, so they must never change.
 */
public final class LevelKeys {
  private LevelKeys() {}

  /** A column's name in the form that a part of a set takes: as it is typed in a formula. */
  public static String part(String column) {
    return new Expression.Name(column, true).written();
  }

  /** The columns that the given parts of a set are made of. */
  public static List<String> columns(List<String> parts) {
    return Expression.columns(
        parts.stream().map(FormulaParser::variable).flatMap(Expression::names));
  }

  private static List<Categories> categories(Table table, List<String> parts, int[] rows) {
    Variables variables = new Variables(table, table::numbers, new Notes());
    return Lists.map(
        parts,
        part -> variables.categories(Variables.withoutFactor(FormulaParser.variable(part)), rows));
  }

  /**
   * The key of each given row's level: a hash of 61 bits. Read as the bits of a double, a key is a
   * finite number.
   */
  public static long[] of(Table table, List<String> parts, int[] rows) {
    long[] keys = new long[rows.length];
    for (Categories part : categories(table, parts, rows)) {
      long[] ofLabel =
          Indices.longs(
              part.labels().size(),
              label -> RandomStream.key(0, part.labels().standardText(label)));
      Arrays.setAll(keys, row -> RandomStream.key(keys[row], ofLabel[part.codes()[row]]) >>> 3);
    }
    return keys;
  }

  /** A row's level in words. */
  public static String describe(Table table, List<String> parts, int row) {
    List<Categories> own = categories(table, parts, new int[] {row});
    return String.join(
        " with ",
        Lists.of(
            parts.size(), at -> parts.get(at) + " " + Text.quote(own.get(at).labels().text(0))));
  }
}
