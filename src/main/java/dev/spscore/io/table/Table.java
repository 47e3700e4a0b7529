package dev.spscore.io.table;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Named columns of equal length.
 *
 * @param source what to call the table in messages
 * @param names every column's name, read or not
 * @param columns the columns that were read, by position among the names
 * @param place says where a row is in the source, such as "line 12"
 * @param ordered false if the order of the rows is an accident, as in a DataFrame
 */
public record Table(
    String source,
    List<String> names,
    Map<Integer, Column> columns,
    int rows,
    IntFunction<String> place,
    boolean ordered) {
  public static final String GEOMETRY = "geometry";

  /** A file's table whose rows are known only by a noun and their number, as in "feature 3". */
  public static Table numbered(
      InputFile file, String noun, List<String> names, Map<Integer, Column> columns, int rows) {
    return new Table(file.path(), names, columns, rows, row -> noun + " " + (row + 1), true);
  }

  public int position(String name) {
    return position(source, names, name);
  }

  /**
   * The position of the named column. The name may be in another letter case if only one column
   * then matches.
   */
  public static int position(String source, List<String> names, String name) {
    int[] exact = Indices.where(names.size(), j -> names.get(j).equals(name));
    int[] found =
        exact.length > 0
            ? exact
            : Indices.where(names.size(), j -> Wanted.key(names.get(j)).equals(Wanted.key(name)));
    if (found.length == 0) {
      String hint = Names.hint(name, Lists.filter(names, known -> !known.isEmpty()));
      throw new InputException(source + " has no column " + Text.quote(name) + ". " + hint);
    }
    if (found.length > 1) {
      List<String> each = Lists.of(found, j -> j + 1 + " " + Text.quote(names.get(j)));
      throw new InputException(
          "%s has %s columns that %s could mean (columns %s). Rename one."
              .formatted(source, found.length, Text.quote(name), String.join(", ", each)));
    }
    return found[0];
  }

  /** A column's name as the source spells it. */
  public String spelling(String name) {
    return names.get(position(name));
  }

  /** Whether a column of that name was read. */
  public boolean holds(String name) {
    return columns.keySet().stream()
        .anyMatch(j -> Wanted.key(names.get(j)).equals(Wanted.key(name)));
  }

  public Column column(String name) {
    return column(position(name));
  }

  public Column column(int position) {
    return requireNonNull(columns.get(position), names.get(position));
  }

  /** The column's values, with NaN where missing. */
  public double[] numbers(String name) {
    return column(name).numbers(row -> locate(row) + ", column " + Text.quote(spelling(name)));
  }

  /** The source and a row's place in it, to start a message. */
  public String locate(int row) {
    return source + ", " + place.apply(row);
  }

  /** Where the first few of the given rows are in the source, for a message. */
  public String places(int[] someRows) {
    Stream<String> all = Arrays.stream(someRows).mapToObj(place);
    return Text.examples((ordered ? all : all.sorted()).limit(5).toList(), someRows.length);
  }

  public Table renamed(String name) {
    return new Table(name, names, columns, rows, place, ordered);
  }

  /** The table with its rows known by their ids, for a source in which they have no place. */
  public Table placedBy(String id) {
    Column ids = column(id);
    return new Table(
        source, names, columns, rows, row -> "id " + Text.quote(ids.text(row)), ordered);
  }

  /** A table of the given rows, which keep their places in the source. */
  public Table pick(int[] some) {
    Map<Integer, Column> picked = new HashMap<>();
    columns.forEach((position, column) -> picked.put(position, column.pick(some)));
    return new Table(source, names, picked, some.length, row -> place.apply(some[row]), ordered);
  }

  public Table withColumns(Map<Integer, Column> others) {
    return new Table(source, names, others, rows, place, ordered);
  }

  public Table with(String name, Column column) {
    List<String> moreNames = new ArrayList<>(names);
    Map<Integer, Column> moreColumns = new HashMap<>(columns);
    moreColumns.put(names.size(), column);
    moreNames.add(name);
    return new Table(source, moreNames, moreColumns, rows, place, ordered);
  }
}
