package dev.spscore.result;

import java.util.Map;
import java.util.NavigableMap;

/**
 * How the rows fall into groups. In a panel whose groups change, each period's groups are counted
 * apart.
 *
 * @param median the size of the middle group; the smaller one if there are two
 */
public record GroupSizes(long count, int smallest, int median, int largest) {
  /** The sizes of the groups, found from how many rows have each number of neighbours. */
  public static GroupSizes of(NavigableMap<Integer, Long> neighbourCounts) {
    long count =
        neighbourCounts.entrySet().stream()
            .mapToLong(rows -> rows.getValue() / (rows.getKey() + 1))
            .sum();
    long seen = 0;
    int median = 0;
    for (Map.Entry<Integer, Long> rows : neighbourCounts.entrySet()) {
      median = 2 * seen < count ? rows.getKey() + 1 : median;
      seen += rows.getValue() / (rows.getKey() + 1);
    }
    return new GroupSizes(
        count, neighbourCounts.firstKey() + 1, median, neighbourCounts.lastKey() + 1);
  }
}
