package dev.spscore.shard;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** What one task sends to one address: the address, a tag that says what it is, and the content. */
record Parcel(byte[] bytes) {
  static final int HEADER = 2 * Integer.BYTES;

  private static ByteBuffer start(int address, int tag, int length) {
    return ByteBuffer.allocate(HEADER + length)
        .putInt(address)
        .putInt(tag)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  static Parcel ofWords(int address, int tag, long[] words) {
    ByteBuffer buffer = start(address, tag, Math.multiplyExact(words.length, Long.BYTES));
    buffer.asLongBuffer().put(words);
    return new Parcel(buffer.array());
  }

  static Parcel ofObject(int address, int tag, Serializable value) {
    byte[] packed = Packing.pack(value);
    return new Parcel(start(address, tag, packed.length).put(packed).array());
  }
}
