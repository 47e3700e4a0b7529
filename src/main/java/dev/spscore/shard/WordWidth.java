package dev.spscore.shard;

import java.nio.ByteBuffer;

/**
 * How a column of words is written: each as its distance from the least, in as few bytes as that
 * needs. Ids and levels mostly take a quarter or a half of the room, and writing to disk is the
 * largest cost of a shuffle.
 */
record WordWidth(long least, int bytes) {
  private static final int HEADER = Long.BYTES + 1;

  static WordWidth of(long[] words) {
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int at = 0; at < words.length && (at == 0 || (most - least) >>> Integer.SIZE == 0); at++) {
      least = words[at] < least ? words[at] : least;
      most = words[at] > most ? words[at] : most;
    }
    long range = most - least;
    return new WordWidth(
        least,
        range >>> Character.SIZE == 0
            ? Character.BYTES
            : range >>> Integer.SIZE == 0 ? Integer.BYTES : Long.BYTES);
  }

  /** The bytes that {@code count} words take. */
  int size(int count) {
    return Math.addExact(HEADER, Math.multiplyExact(count, bytes));
  }

  void write(long[] words, ByteBuffer out) {
    int start = out.putLong(least).put((byte) bytes).position();
    if (bytes == Long.BYTES) {
      out.asLongBuffer().put(words);
    }
    for (int at = 0; at < words.length && bytes == Integer.BYTES; at++) {
      out.putInt((int) (words[at] - least));
    }
    for (int at = 0; at < words.length && bytes == Character.BYTES; at++) {
      out.putChar((char) (words[at] - least));
    }
    out.position(start + words.length * bytes);
  }

  static void read(ByteBuffer in, long[] words, int from, int to) {
    long least = in.getLong();
    int bytes = in.get();
    int start = in.position();
    if (bytes == Long.BYTES) {
      in.asLongBuffer().get(words, from, to - from);
    }
    for (int at = from; at < to && bytes == Integer.BYTES; at++) {
      words[at] = least + Integer.toUnsignedLong(in.getInt());
    }
    for (int at = from; at < to && bytes == Character.BYTES; at++) {
      words[at] = least + in.getChar();
    }
    in.position(start + (to - from) * bytes);
  }
}
