package dev.spscore.shard;

import dev.spscore.io.Labels;
import dev.spscore.numeric.Totals;
import dev.spscore.support.Indices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How some columns of keys divide the rows: their levels, the largest of those, and which nest in
 * which.
 */
final class Census {
  private static final long MIXED = -2;
  private final int[] words;
  private final Totals totals;
  private final int giant;

  /**
   * From a survey that listed all the levels with more rows than {@code giant}, and perhaps others.
   */
  Census(Tally survey, Totals totals, int giant) {
    words = survey.words;
    this.totals = totals;
    this.giant = giant;
  }

  /** The survey of those words. It lists the levels with more rows than {@code listed}. */
  record Tally(int[] words, int listed) implements Survey {
    @Override
    public List<Parcel> post(Chunk chunk) {
      return tallies(chunk.rows(), words);
    }

    @Override
    public void count(Delivery bucket, Totals found) {
      Census.count(bucket, words, listed, found);
    }
  }

  private static List<Parcel> tallies(Records rows, int[] words) {
    long[][] columns = new long[2 + words.length][];
    columns[1] = new long[rows.size()];
    Arrays.fill(columns[1], 1);
    IntStream.range(0, words.length).forEach(j -> columns[2 + j] = rows.column(words[j]));
    List<Parcel> parcels = new ArrayList<>();
    for (int j = 0; j < words.length; j++) {
      columns[0] = columns[2 + j];
      parcels.addAll(Survey.byKey(merged(Records.of(columns)), Survey.LEVELS + words[j]));
    }
    return parcels;
  }

  /** One record for each key: its rows, and each word's value on them if there is only one. */
  private static Records merged(Records tallies) {
    int width = tallies.width();
    int[] codes = Labels.codes(tallies.column(0));
    long[] merged = new long[Indices.range(codes) * width];
    for (int tally = 0; tally < codes.length; tally++) {
      int at = codes[tally] * width;
      for (int word = 2; word < width; word++) {
        merged[at + word] =
            merged[at + 1] == 0 || merged[at + word] == tallies.get(tally, word)
                ? tallies.get(tally, word)
                : MIXED;
      }
      merged[at] = tallies.get(tally, 0);
      merged[at + 1] += tallies.get(tally, 1);
    }
    return new Records(width, merged);
  }

  private static void count(Delivery delivery, int[] words, int giant, Totals totals) {
    for (int word : words) {
      Records levels = merged(delivery.records(Survey.LEVELS + word, 2 + words.length));
      double[] sums = new double[3 + words.length];
      for (int level = 0; level < levels.size(); level++) {
        double rows = (double) levels.get(level, 1);
        sums[0]++;
        sums[1] += rows == 1 ? 1 : 0;
        sums[2] += rows * rows;
        for (int j = 0; j < words.length; j++) {
          sums[3 + j] += levels.get(level, 2 + j) == MIXED ? 1 : 0;
        }
        if (rows > giant) {
          totals.addAt("giants " + word, levels.get(level, 0), rows);
        }
      }
      totals.addAt("sums", word, sums);
    }
  }

  int levels(int word) {
    return (int) totals.at("sums", word)[0];
  }

  /** The levels of one row. */
  int alone(int word) {
    return (int) totals.at("sums", word)[1];
  }

  /** The sum of the squares of the levels' sizes. */
  double squares(int word) {
    return totals.at("sums", word)[2];
  }

  /** Whether each level of the first lies within one of the second. */
  boolean nests(int finer, int coarser) {
    return totals.at("sums", finer)[3 + Arrays.stream(words).boxed().toList().indexOf(coarser)]
        == 0;
  }

  /** Their rows, by their keys. */
  NavigableMap<Long, Long> giants(int word) {
    NavigableMap<Long, Long> giants = new TreeMap<>();
    totals.indexed("giants " + word).forEach((key, rows) -> giants.put(key, (long) rows[0]));
    giants.values().removeIf(rows -> rows <= giant);
    return giants;
  }

  /** The keys of a word that has few. */
  static Set<Long> keys(Register register, int word) {
    return register
        .chunks()
        .sum(
            "listing levels",
            (chunk, sums) ->
                Arrays.stream(chunk.rows().column(word))
                    .distinct()
                    .forEach(key -> sums.addAt("keys", key, 1)))
        .indexed("keys")
        .keySet();
  }
}
