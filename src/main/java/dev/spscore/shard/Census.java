package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.numeric.Totals;
import dev.spscore.result.EffectLevels;
import dev.spscore.support.Indices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How some columns of keys divide the rows: their levels, the largest levels, and which columns
 * nest in which. A column is named by its word in the {@link RowLayout}, and a giant is a level
 * with more rows than {@code giant}.
 *
 * @param totals the findings of a {@link Tally} that listed all the giants, and perhaps other
 *     levels
 */
record Census(List<Integer> words, Totals totals, int giant) {
  private static final long MIXED = -2;

  /**
   * The survey that counts the levels in the given words. It lists the levels with more rows than
   * {@code listed}.
   */
  record Tally(List<Integer> words, int listed) implements Survey {
    @Override
    public List<ShuffleBlock> post(Chunk chunk) {
      long[] ones = new long[chunk.rows().size()];
      Arrays.fill(ones, 1);
      List<ShuffleBlock> parcels = new ArrayList<>();
      for (int key : words) {
        Records each =
            Records.byColumn(
                2 + words.size(),
                at -> at == 1 ? ones : chunk.rows().column(at == 0 ? key : words.get(at - 2)));
        parcels.addAll(merged(each).postBy(0, LEVELS + key, BUCKETS));
      }
      return parcels;
    }

    @Override
    public void count(Inbox bucket, Totals totals) {
      for (int word : words) {
        Records levels = merged(bucket.records(Survey.LEVELS + word, 2 + words.size()));
        double[] sums = new double[3 + words.size()];
        long largest = 0;
        for (int level = 0; level < levels.size(); level++) {
          double rows = (double) levels.get(level, 1);
          sums[0]++;
          sums[1] += rows == 1 ? 1 : 0;
          sums[2] += rows * rows;
          for (int j = 0; j < words.size(); j++) {
            sums[3 + j] += levels.get(level, 2 + j) == MIXED ? 1 : 0;
          }
          if (rows > listed) {
            totals.addAt("giants " + word, levels.get(level, 0), rows);
          } else {
            largest = Math.max(largest, levels.get(level, 1));
          }
        }
        totals.addAt("sums", word, sums);
        totals.addAt("largest " + word, largest, 1);
      }
    }
  }

  /**
   * One record for each key: its number of rows, and each word's value on those rows, or {@code
   * MIXED} if they differ.
   */
  private static Records merged(Records tallies) {
    int[] codes = Labels.codes(tallies.column(0));
    Records merged = tallies.pick(Indices.inverse(codes, Indices.range(codes)));
    long[] rows = merged.column(1);
    Arrays.fill(rows, 0);
    for (int tally = 0; tally < codes.length; tally++) {
      rows[codes[tally]] += tallies.get(tally, 1);
    }
    for (int word = 2; word < tallies.width(); word++) {
      long[] given = tallies.column(word);
      long[] common = merged.column(word);
      for (int tally = 0; tally < codes.length && given != tallies.column(0); tally++) {
        if (common[codes[tally]] != given[tally]) {
          common[codes[tally]] = MIXED;
        }
      }
    }
    return merged;
  }

  int levels(int word) {
    return (int) totals.at("sums", word)[0];
  }

  /** How many levels a set of effects has, and how many of them have only one row. */
  EffectLevels effects(String name, int word) {
    return new EffectLevels(name, levels(word), (int) totals.at("sums", word)[1]);
  }

  /** The sum of the squares of the levels' sizes. */
  double squares(int word) {
    return totals.at("sums", word)[2];
  }

  /** The number of rows in the largest level that is not a giant. */
  double largest(int word) {
    return totals.indexed("giants " + word).values().stream()
        .mapToDouble(rows -> rows[0])
        .filter(rows -> rows <= giant)
        .max()
        .orElse((double) totals.indexed("largest " + word).lastKey());
  }

  double squaresWithoutGiants(int word) {
    return squares(word)
        - giants(word).values().stream().mapToDouble(rows -> (double) rows * rows).sum();
  }

  /** Whether each level of the word {@code finer} lies within one level of {@code coarser}. */
  boolean nests(int finer, int coarser) {
    return totals.at("sums", finer)[3 + words.indexOf(coarser)] == 0;
  }

  /** The number of rows in each giant level of the word, by the level's key. */
  NavigableMap<Long, Long> giants(int word) {
    NavigableMap<Long, Long> giants = new TreeMap<>();
    totals.indexed("giants " + word).forEach((key, rows) -> giants.put(key, (long) rows[0]));
    giants.values().removeIf(rows -> rows <= giant);
    return giants;
  }
}
