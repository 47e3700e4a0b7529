package dev.spscore.shard;

import dev.spscore.numeric.Totals;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds whether in each period every group lies within one level of a set, as teams do in a column
 * of firm-years.
 */
record NestingByPeriod(RowLayout layout, int level) implements Survey {
  private static final String CROSSING = "crossing";

  boolean holds(ScannedTable scanned) {
    return take(scanned, "comparing groups and levels").count(CROSSING) == 0;
  }

  @Override
  public List<ShuffleBlock> post(Chunk chunk) {
    Records rows = chunk.rows();
    return distinct(
            Records.of(
                rows.column(layout.group()), rows.column(layout.period()), rows.column(level)))
        .postBy(0, LEVELS, BUCKETS);
  }

  @Override
  public void count(Inbox bucket, Totals found) {
    Records cells = distinct(bucket.records(LEVELS, 3));
    found.add(
        CROSSING,
        cells
            .filter(
                at ->
                    at > 0
                        && cells.get(at, 0) == cells.get(at - 1, 0)
                        && cells.get(at, 1) == cells.get(at - 1, 1))
            .size());
  }

  private static Records distinct(Records cells) {
    Records sorted = cells.sortedBy(0);
    return sorted.filter(
        at ->
            at == 0
                || IntStream.range(0, sorted.width())
                    .anyMatch(word -> sorted.get(at, word) != sorted.get(at - 1, word)));
  }
}
