package dev.spscore.shard;

import dev.spscore.support.Lists;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * A parcel, which is what one task sends to one address: the address, a tag that says what the
 * content is, and the content.
 */
record ShuffleBlock(byte[] bytes) {
  static final int HEADER = 2 * Integer.BYTES;

  private static ByteBuffer start(byte[] bytes, int address, int tag) {
    return ByteBuffer.wrap(bytes).putInt(address).putInt(tag).order(ByteOrder.LITTLE_ENDIAN);
  }

  static ShuffleBlock of(int address, int tag, Records records) {
    List<WordWidth> widths = Lists.map(List.of(records.columns()), WordWidth::of);
    int length = widths.stream().mapToInt(width -> width.size(records.size())).sum();
    byte[] bytes = new byte[HEADER + Integer.BYTES + length];
    ByteBuffer out = start(bytes, address, tag).putInt(records.size());
    for (int word = 0; word < records.width(); word++) {
      widths.get(word).write(records.column(word), out);
    }
    return new ShuffleBlock(bytes);
  }

  static ShuffleBlock ofObject(int address, int tag, Serializable value) {
    byte[] packed = Packing.pack(value);
    byte[] bytes = new byte[HEADER + packed.length];
    start(bytes, address, tag).put(packed);
    return new ShuffleBlock(bytes);
  }

  /** How many records the parcel holds. Its content must be records. */
  int records() {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(HEADER);
  }

  /** All the records of some parcels. */
  static Records records(List<byte[]> parcels, int width) {
    List<ByteBuffer> all =
        Lists.map(
            parcels,
            bytes -> ByteBuffer.wrap(bytes).position(HEADER).order(ByteOrder.LITTLE_ENDIAN));
    long[][] columns = new long[width][all.stream().mapToInt(in -> in.getInt(HEADER)).sum()];
    int from = 0;
    for (ByteBuffer in : all) {
      int to = from + in.getInt();
      for (long[] column : columns) {
        WordWidth.read(in, column, from, to);
      }
      from = to;
    }
    return new Records(columns);
  }
}
