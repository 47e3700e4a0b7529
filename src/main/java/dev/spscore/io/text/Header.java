package dev.spscore.io.text;

import static dev.spscore.io.text.Rows.filled;

import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Where a table's header is, among the first rows of a file or sheet.
 *
 * @param index the header's position among the rows that are not blank
 * @param present false if the file has no header, and its rows start at {@code index}
 * @param names the columns' names, with an empty name in front if the rows start with an unnamed
 *     index, as R writes them
 */
record Header(int index, List<String> names, boolean present) {
  static final int SEARCHED_ROWS = 50;

  /**
   * Finds the header: the row that names most of the wanted columns, or else the first that is as
   * full as the data.
   */
  static Header find(List<String[]> rows, Wanted wanted, boolean mayLackIndexName) {
    int best = 0;
    long mostNamed = 0;
    for (int r = 0; r < Math.min(SEARCHED_ROWS, rows.size()); r++) {
      long named = cleanNames(rows.get(r)).stream().filter(wanted::named).distinct().count();
      boolean belowTitle = filled(rows.get(best)) == 1 && filled(rows.get(r)) > 1;
      if (named > mostNamed || (named > 0 && named == mostNamed && belowTitle)) {
        mostNamed = named;
        best = r;
      }
    }
    if (mostNamed == 0) {
      best = firstFullRow(rows);
    }
    List<String> names = cleanNames(rows.get(best));
    List<String[]> data = rows.subList(best + 1, rows.size());
    if (mayLackIndexName
        && !data.isEmpty()
        && data.stream().allMatch(row -> row.length == names.size() + 1)
        && data.stream().anyMatch(row -> !row[row.length - 1].isBlank())
        && couldBeRowNames(data)) {
      names.add(0, "");
    }
    return new Header(best, names, true);
  }

  /** The names of the table's columns, without any unnamed ones at the end. */
  List<String> columns() {
    int named = names.size();
    while (named > 1 && names.get(named - 1).isEmpty()) {
      named--;
    }
    return List.copyOf(names.subList(0, named));
  }

  /** The position of the first row of data. */
  int end() {
    return index + (present ? 1 : 0);
  }

  long countNamed(Wanted wanted) {
    return names.stream().filter(wanted::named).count();
  }

  boolean includes(int column, Wanted wanted) {
    return column < names.size() && wanted.includes(names.get(column));
  }

  void noteSkipped(String noun, String path, Notes notes) {
    if (index > 0) {
      String below = present ? "header" : "rows";
      notes.add("Skipped %s above the %s of %s.".formatted(Text.count(index, noun), below, path));
    }
  }

  private static boolean couldBeRowNames(List<String[]> data) {
    Set<String> seen = new HashSet<>();
    return data.stream().allMatch(row -> !(Decimals.plain(row[0]) % 1 > 0) && seen.add(row[0]));
  }

  private static int firstFullRow(List<String[]> rows) {
    int usual = usual(rows, Rows::filled);
    int least = Math.max(Math.min(2, usual), usual - 1);
    return IntStream.range(0, rows.size())
        .filter(r -> filled(rows.get(r)) >= least && !rows.get(r)[0].startsWith("# "))
        .findFirst()
        .orElse(0);
  }

  /** The most common count among the rows; the larger one in a tie. */
  static int usual(List<String[]> rows, ToIntFunction<String[]> count) {
    int[] frequency = Indices.counts(rows.stream().mapToInt(count).toArray());
    return IntStream.range(0, frequency.length)
        .reduce(0, (a, b) -> frequency[a] > frequency[b] ? a : b);
  }

  // NumPy writes its header behind "# ", and pandas calls a reread index "Unnamed: 0".
  private static List<String> cleanNames(String[] row) {
    List<String> names = new ArrayList<>();
    for (String cell : row) {
      String name = TextColumn.strip(cell);
      names.add(
          name.startsWith("Unnamed: ")
              ? ""
              : names.isEmpty() && name.startsWith("# ") ? name.substring(2) : name);
    }
    return names;
  }
}
