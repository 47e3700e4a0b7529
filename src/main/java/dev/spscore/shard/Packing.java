package dev.spscore.shard;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;

/** Objects as bytes, which every one of Spark's serializers can carry. */
public final class Packing {
  private Packing() {}

  public static byte[] pack(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1 << 12);
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static <T> T unpack(byte[] bytes, Class<T> type) {
    return unpack(bytes, 0, type);
  }

  static <T> T unpack(byte[] bytes, int from, Class<T> type) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes, from, bytes.length - from))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The executor's spscore jar differs from the driver's", e);
    }
  }
}
