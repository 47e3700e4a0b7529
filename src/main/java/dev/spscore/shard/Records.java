package dev.spscore.shard;

import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Records of a few words each, end to end. */
record Records(int width, long[] words) implements Serializable {
  /** With one word of each record in each column. */
  static Records of(long[]... columns) {
    long[] words = new long[Math.multiplyExact(columns.length, columns[0].length)];
    for (int i = 0, at = 0; at < words.length; i++) {
      for (long[] column : columns) {
        words[at++] = column[i];
      }
    }
    return new Records(columns.length, words);
  }

  static Records none(int width) {
    return new Records(width, new long[0]);
  }

  int size() {
    return words.length / width;
  }

  long get(int record, int word) {
    return words[record * width + word];
  }

  double number(int record, int word) {
    return Double.longBitsToDouble(get(record, word));
  }

  long[] column(int word) {
    long[] column = new long[size()];
    for (int record = 0; record < column.length; record++) {
      column[record] = get(record, word);
    }
    return column;
  }

  double[] numbers(int word) {
    return Vectors.of(size(), record -> number(record, word));
  }

  /** The records at those places of a list. */
  Records pick(int[] records, int from, int to) {
    long[] picked = new long[(to - from) * width];
    for (int at = from; at < to; at++) {
      System.arraycopy(words, records[at] * width, picked, (at - from) * width, width);
    }
    return new Records(width, picked);
  }

  Records slice(int from, int to) {
    return new Records(width, Arrays.copyOfRange(words, from * width, to * width));
  }

  /** The same in runs of at most that many words, or of one record. */
  Stream<Records> pieces(int mostWords) {
    int step = Math.max(1, mostWords / width) * width;
    return IntStream.range(0, (int) ((words.length + step - 1L) / step))
        .mapToObj(
            piece ->
                new Records(
                    width,
                    Arrays.copyOfRange(
                        words, piece * step, (int) Math.min(words.length, (piece + 1L) * step))));
  }

  /** The sum of a hash of each record. */
  long fingerprint() {
    long sum = 0;
    for (int at = 0; at < words.length; ) {
      long hash = width;
      for (int word = 0; word < width; word++) {
        hash = Long.rotateLeft(hash ^ words[at++], 29) * RandomStream.INCREMENT;
      }
      sum += RandomStream.word(hash, 0);
    }
    return sum;
  }

  Records filter(IntPredicate kept) {
    int[] records = Indices.where(size(), kept);
    return records.length == size() ? this : pick(records, 0, records.length);
  }

  /** Where the run of records that start with the same few words ends. */
  int endOfRun(int first, int shared) {
    int end = first + 1;
    while (end < size()
        && Arrays.equals(
            words,
            first * width,
            first * width + shared,
            words,
            end * width,
            end * width + shared)) {
      end++;
    }
    return end;
  }

  /** By that word and then by all of them, so that the order in which they came leaves no trace. */
  Records sortedBy(int word) {
    int[] order = Indices.upTo(size());
    sort(order, 0, order.length, word, 0);
    return pick(order, 0, order.length);
  }

  /** Sorts some of the places by a word, and those that tie by the words from {@code next} on. */
  private void sort(int[] order, int from, int to, int word, int next) {
    long[] keys = Indices.longs(to - from, at -> get(order[from + at], word));
    Indices.sortByKeys(keys, order, from);
    for (int first = 0, end = 1; next < width && first < keys.length; first = end++) {
      while (end < keys.length && keys[end] == keys[first]) {
        end++;
      }
      if (end - first > 1) {
        sort(order, from + first, from + end, next, next + 1);
      }
    }
  }

  /** A parcel for each address that some record goes to. */
  List<Parcel> post(int tag, IntUnaryOperator addressOfRecord) {
    int[] addresses = Indices.of(size(), addressOfRecord);
    int[] order = Indices.sortedBy(addresses);
    int[] counts = Indices.counts(addresses);
    List<Parcel> parcels = new ArrayList<>();
    for (int address = 0, from = 0; address < counts.length; from += counts[address++]) {
      if (counts[address] > 0) {
        parcels.add(Parcel.ofWords(address, tag, pick(order, from, from + counts[address]).words));
      }
    }
    return parcels;
  }
}
