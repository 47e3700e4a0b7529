package dev.spscore.shard;

import dev.spscore.numeric.RandomStream;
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
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < columns[j].length; i++) {
        words[i * columns.length + j] = columns[j][i];
      }
    }
    return new Records(columns.length, words);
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
    Arrays.setAll(column, record -> get(record, word));
    return column;
  }

  double[] numbers(int word) {
    double[] column = new double[size()];
    Arrays.setAll(column, record -> number(record, word));
    return column;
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
        hash = RandomStream.word(hash, words[at++]);
      }
      sum += hash;
    }
    return sum;
  }

  Records filter(IntPredicate kept) {
    int[] records = IntStream.range(0, size()).filter(kept).toArray();
    return pick(records, 0, records.length);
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
    int size = size();
    long[] keys = column(word);
    int[] order = Indices.upTo(size);
    int[] merged = new int[size];
    // The JDK sorts indices only as objects.
    for (int run = 1; run < size; run *= 2) {
      for (int from = 0; from < size; from += 2 * run) {
        int middle = Math.min(size, from + run);
        int end = Math.min(size, middle + run);
        for (int at = from, left = from, right = middle; at < end; at++) {
          merged[at] =
              right == end || (left < middle && precedes(keys, order[left], order[right]))
                  ? order[left++]
                  : order[right++];
        }
      }
      int[] spare = order;
      order = merged;
      merged = spare;
    }
    return pick(order, 0, size);
  }

  private boolean precedes(long[] keys, int first, int second) {
    if (keys[first] != keys[second]) {
      return keys[first] < keys[second];
    }
    int word = 0;
    while (word < width - 1 && get(first, word) == get(second, word)) {
      word++;
    }
    return get(first, word) <= get(second, word);
  }

  /** A parcel for each address that some record goes to. */
  List<Parcel> post(int tag, IntUnaryOperator addressOfRecord) {
    int[] addresses = new int[size()];
    Arrays.setAll(addresses, addressOfRecord);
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
