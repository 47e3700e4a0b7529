package dev.spscore.io.stata;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The bytes of a Stata data set, in order. A read takes no more memory than the file fills. */
final class StataInput {
  private final InputStream in;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

  /** The stream must support marks. */
  StataInput(InputStream in) {
    this.in = in;
  }

  void setBigEndian(boolean big) {
    order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  ByteBuffer bytes(long count) throws IOException {
    if (count < 0 || count > Integer.MAX_VALUE - 8) {
      throw damaged();
    }
    byte[] read = in.readNBytes((int) count);
    if (read.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(read).order(order);
  }

  /** Reads a count, or any other non-negative whole number, of {@code size} bytes. */
  long unsigned(int size) throws IOException {
    long value = unsigned(bytes(size), 0, size);
    if (value < 0) {
      throw damaged();
    }
    return value;
  }

  static long unsigned(ByteBuffer bytes, int at, int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      int place = bytes.order().equals(ByteOrder.BIG_ENDIAN) ? i : size - 1 - i;
      value = (value << 8) | Byte.toUnsignedInt(bytes.get(at + place));
    }
    return value;
  }

  /**
   * Reads a text field of the given width, up to its first zero, as one character for each byte.
   */
  String text(int width) throws IOException {
    return text(bytes(width), 0, width);
  }

  static String text(ByteBuffer bytes, int at, int width) {
    int length = 0;
    while (length < width && bytes.get(at + length) != 0) {
      length++;
    }
    return new String(bytes.array(), bytes.arrayOffset() + at, length, StandardCharsets.ISO_8859_1);
  }

  void skip(long count) throws IOException {
    // Read the bytes, because skipping in a file can pass its end unnoticed.
    for (long left = count; left > 0; left -= 1 << 16) {
      bytes(Math.min(left, 1 << 16));
    }
  }

  /** Consumes the expected text if it comes next, and returns whether it did. */
  boolean takes(String expected) throws IOException {
    in.mark(expected.length());
    if (new String(in.readNBytes(expected.length()), StandardCharsets.ISO_8859_1)
        .equals(expected)) {
      return true;
    }
    in.reset();
    return false;
  }

  void expect(String expected) throws IOException {
    if (!takes(expected)) {
      throw damaged();
    }
  }

  boolean isAtEnd() throws IOException {
    in.mark(1);
    boolean end = in.read() < 0;
    in.reset();
    return end;
  }

  static IOException damaged() {
    return new IOException("it is not a whole Stata data set: it is damaged or cut short");
  }
}
