package dev.spscore.shard;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** What one task sends to one address: the address, a tag that says what it is, and the content. */
record Parcel(byte[] bytes) {
  static final int HEADER = 2 * Integer.BYTES;

  private static Parcel empty(int address, int tag, int length) {
    return new Parcel(ByteBuffer.allocate(HEADER + length).putInt(address).putInt(tag).array());
  }

  /** The content of a parcel of words. */
  static java.nio.LongBuffer words(byte[] bytes) {
    return ByteBuffer.wrap(bytes).position(HEADER).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  static Parcel ofWords(int address, int tag, long[] words) {
    Parcel parcel = empty(address, tag, Math.multiplyExact(words.length, Long.BYTES));
    words(parcel.bytes).put(words);
    return parcel;
  }

  static Parcel ofObject(int address, int tag, Serializable value) {
    byte[] packed = Packing.pack(value);
    Parcel parcel = empty(address, tag, packed.length);
    System.arraycopy(packed, 0, parcel.bytes, HEADER, packed.length);
    return parcel;
  }
}
