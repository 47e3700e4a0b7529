package dev.spscore.shard;

import dev.spscore.engine.Field;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Objects as bytes, which every one of Spark's serializers can carry. */
public final class Packing {
  private static final int LEAST_APART = 1024;

  private Packing() {}

  /**
   * The stand-in for a long array. Java's serialization writes an array a number at a time, so long
   * arrays are copied to the end of the bytes instead.
   */
  private record Apart(Class<?> type, int offset, int length) implements Serializable {}

  public static byte[] pack(Object value) {
    ByteArrayOutputStream objects = new ByteArrayOutputStream(1 << 12);
    List<Object> arrays = new ArrayList<>();
    int[] apart = {0};
    try (ObjectOutputStream out =
        new ObjectOutputStream(objects) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object object) {
            int size = size(object);
            if (size < LEAST_APART) {
              return object;
            }
            arrays.add(object);
            Apart standIn = new Apart(object.getClass(), apart[0], Array.getLength(object));
            apart[0] = Math.addExact(apart[0], size);
            return standIn;
          }
        }) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ByteBuffer all =
        ByteBuffer.allocate(Math.addExact(Integer.BYTES + objects.size(), apart[0]))
            .order(ByteOrder.LITTLE_ENDIAN);
    all.putInt(objects.size()).put(objects.toByteArray());
    for (Object array : arrays) {
      int end = all.position() + size(array);
      if (array instanceof double[] numbers) {
        all.asDoubleBuffer().put(numbers);
      } else if (array instanceof long[] words) {
        WordWidth.of(words).write(words, all);
      } else {
        all.asIntBuffer().put((int[]) array);
      }
      all.position(end);
    }
    return all.array();
  }

  /** The bytes of an array of numbers; zero for anything else. */
  private static int size(Object object) {
    if (object instanceof long[] words) {
      return WordWidth.of(words).size(words.length);
    }
    int width =
        object instanceof double[] ? Double.BYTES : object instanceof int[] ? Integer.BYTES : 0;
    return width == 0 ? 0 : Math.multiplyExact(width, Array.getLength(object));
  }

  public static <T> T unpack(byte[] bytes, Class<T> type) {
    return unpack(bytes, 0, type);
  }

  static <T> T unpack(byte[] bytes, int from, Class<T> type) {
    ByteBuffer all = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int length = all.getInt(from);
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes, from + Integer.BYTES, length)) {
          {
            enableResolveObject(true);
          }

          @Override
          protected Object resolveObject(Object object) {
            if (!(object instanceof Apart apart)) {
              return object;
            }
            Object array = Array.newInstance(apart.type.getComponentType(), apart.length);
            all.position(from + Integer.BYTES + length + apart.offset);
            if (array instanceof double[] numbers) {
              all.asDoubleBuffer().get(numbers);
            } else if (array instanceof long[] words) {
              WordWidth.read(all, words, 0, words.length);
            } else {
              all.asIntBuffer().get((int[]) array);
            }
            return array;
          }
        }) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The executor's spscore jar differs from the driver's", e);
    }
  }

  /** Whether any of the fields would be serialized with the value. */
  static boolean holdsAny(Object value, Collection<Field> fields) {
    boolean[] found = {false};
    try (ObjectOutputStream out =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object object) {
            found[0] |= object instanceof Field && fields.contains(object);
            return object;
          }
        }) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return found[0];
  }
}
