package dev.spscore.io.table;

import dev.spscore.io.Decimals;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where a table's header is, among the first rows of a file or sheet.
 *
 * @param index its position among the rows that are not blank
 * @param present false if the file has none, and its rows start at that position
 * @param names with an empty name in front if the rows start with an unnamed index, as R writes
 *     them
 */
record Header(int index, List<String> names, boolean present) {
  static final int SEARCHED_ROWS = 50;

  /**
   * The row that names most of the wanted columns, or else the first that is as full as the data.
   */
  static Header find(List<String[]> rows, Wanted wanted, boolean mayLackIndexName) {
    int best = 0;
    long mostNamed = 0;
    for (int r = 0; r < Math.min(SEARCHED_ROWS, rows.size()); r++) {
      long named = cleanNames(rows.get(r)).stream().filter(wanted::named).distinct().count();
      if (named > mostNamed
          || (named > 0
              && named == mostNamed
              && filled(rows.get(best)) == 1
              && filled(rows.get(r)) > 1)) {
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

  /** Its columns, without any unnamed ones at the end. */
  int width() {
    int named = names.size();
    while (named > 1 && names.get(named - 1).isEmpty()) {
      named--;
    }
    return named;
  }

  void noteSkipped(String noun, String path, Notes notes) {
    if (index > 0) {
      notes.add(
          "Skipped "
              + Text.count(index, noun)
              + (present ? " above the header of " : " above the rows of ")
              + path
              + ".");
    }
  }

  private static boolean couldBeRowNames(List<String[]> data) {
    return data.stream()
            .map(row -> row[0])
            .filter(name -> !(Decimals.plain(name) % 1 > 0))
            .distinct()
            .count()
        == data.size();
  }

  private static int firstFullRow(List<String[]> rows) {
    int usual = usual(rows.stream().mapToInt(Header::filled));
    return IntStream.range(0, rows.size())
        .filter(
            r ->
                filled(rows.get(r)) >= Math.max(Math.min(2, usual), usual - 1)
                    && !rows.get(r)[0].startsWith("# "))
        .findFirst()
        .orElse(0);
  }

  /** The most common count; the larger of equals. */
  static int usual(IntStream counts) {
    Map<Integer, Long> frequency =
        counts.boxed().collect(Collectors.groupingBy(count -> count, Collectors.counting()));
    return frequency.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  static int filled(String[] row) {
    int count = 0;
    for (String cell : row) {
      count += cell.isBlank() ? 0 : 1;
    }
    return count;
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
