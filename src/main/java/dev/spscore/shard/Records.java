package dev.spscore.shard;

import dev.spscore.numeric.RandomStream;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Records of a few 64-bit words each, held as a column for each word. The columns are shared. */
record Records(long[][] columns) implements Serializable {
  static Records of(long[]... columns) {
    return new Records(columns);
  }

  /** The records whose words are given end to end, one record after the other. */
  static Records ofRows(int width, long[] words) {
    return byColumn(
        width, word -> Indices.longs(words.length / width, record -> words[record * width + word]));
  }

  static Records byColumn(int width, IntFunction<long[]> column) {
    return new Records(Lists.of(width, column).toArray(long[][]::new));
  }

  static Records none(int width) {
    return new Records(new long[width][0]);
  }

  static long[] bits(double[] numbers) {
    long[] words = new long[numbers.length];
    for (int at = 0; at < words.length; at++) {
      words[at] = Double.doubleToRawLongBits(numbers[at]);
    }
    return words;
  }

  int width() {
    return columns.length;
  }

  int size() {
    return columns[0].length;
  }

  long get(int record, int word) {
    return columns[word][record];
  }

  double number(int record, int word) {
    return Double.longBitsToDouble(get(record, word));
  }

  long[] column(int word) {
    return columns[word];
  }

  double[] numbers(int word) {
    double[] numbers = new double[size()];
    for (int record = 0; record < numbers.length; record++) {
      numbers[record] = number(record, word);
    }
    return numbers;
  }

  Records pick(int[] records) {
    return byColumn(width(), word -> Indices.lookUp(columns[word], records));
  }

  Records slice(int from, int to) {
    return byColumn(width(), word -> Arrays.copyOfRange(columns[word], from, to));
  }

  /** These records, followed by the others. */
  Records and(Records others) {
    return byColumn(
        width(),
        word ->
            LongStream.concat(Arrays.stream(columns[word]), Arrays.stream(others.columns[word]))
                .toArray());
  }

  /**
   * These records, split into runs of at most {@code mostWords} words, or of one record if that is
   * longer.
   */
  Stream<Records> pieces(int mostWords) {
    int step = Math.max(1, mostWords / width());
    return IntStream.iterate(0, from -> from < size(), from -> from + step)
        .mapToObj(from -> slice(from, Math.min(size(), from + step)));
  }

  /** The sum of a hash of each record. */
  long fingerprint() {
    long sum = 0;
    for (int record = 0; record < size(); record++) {
      long hash = width();
      for (long[] column : columns) {
        hash = Long.rotateLeft(hash ^ column[record], 29) * RandomStream.INCREMENT;
      }
      sum += RandomStream.word(hash, 0);
    }
    return sum;
  }

  Records filter(IntPredicate kept) {
    int[] records = Indices.where(size(), kept);
    return records.length == size() ? this : pick(records);
  }

  /**
   * The end of the run of records whose first {@code shared} words equal those of record {@code
   * first}.
   */
  int endOfRun(int first, int shared) {
    for (int end = first + 1; end < size(); end++) {
      for (int word = 0; word < shared; word++) {
        if (get(end, word) != get(first, word)) {
          return end;
        }
      }
    }
    return size();
  }

  /**
   * The records sorted by the given word and then by all words, so that the order in which they
   * came leaves no trace.
   */
  Records sortedBy(int word) {
    int[] order = Indices.upTo(size());
    sort(order, 0, order.length, word, 0);
    return pick(order);
  }

  /**
   * Sorts a range of {@code order} by one word of the records, and breaks ties by the words from
   * {@code next} on.
   */
  private void sort(int[] order, int from, int to, int word, int next) {
    long[] keys = Indices.lookUp(columns[word], Arrays.copyOfRange(order, from, to));
    Indices.sortByKeys(keys, order, from);
    for (int first = 0, end = 1; next < width() && first < keys.length; first = end++) {
      while (end < keys.length && keys[end] == keys[first]) {
        end++;
      }
      if (end - first > 1) {
        sort(order, from + first, from + end, next, next + 1);
      }
    }
  }

  /**
   * Parcels that send all records with the same value of the word to the same one of the addresses.
   */
  List<ShuffleBlock> postBy(int word, int tag, int addresses) {
    int[] chosen = new int[size()];
    for (int record = 0; record < chosen.length; record++) {
      chosen[record] = Keys.scatter(get(record, word), addresses);
    }
    return post(tag, chosen);
  }

  /** A parcel for each address that some record goes to. */
  List<ShuffleBlock> post(int tag, int[] addressOfRecord) {
    Records sorted = pick(Indices.sortedBy(addressOfRecord));
    int[] counts = Indices.counts(addressOfRecord);
    List<ShuffleBlock> parcels = new ArrayList<>();
    for (int address = 0, from = 0; address < counts.length; from += counts[address++]) {
      if (counts[address] > 0) {
        parcels.add(ShuffleBlock.of(address, tag, sorted.slice(from, from + counts[address])));
      }
    }
    return parcels;
  }
}
