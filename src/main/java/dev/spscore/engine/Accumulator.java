package dev.spscore.engine;

import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.NavigableMap;
import java.util.stream.IntStream;

/**
 * Sums over blocks, as a record with a name for each. Its components may be numbers, arrays of
 * them, arrays of such arrays, {@link ByIndex}, and {@link Totals} for findings with examples. They
 * are added up in {@link Totals}, so neither the order of the blocks nor their division among tasks
 * shows in the result.
 *
 * @param name distinguishes this accumulator from the others of its pass
 */
public record Accumulator<R extends Record>(String name, Class<R> type) implements Serializable {
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  /** An accumulator, with the recipe that gives each block's part of its sums. */
  public record Fed<R extends Record>(Accumulator<R> sums, PerBlock.Recipe<R> part)
      implements Serializable {
    public void add(Block block, Totals totals) {
      sums.add(part.on(block), totals);
    }
  }

  public void add(R sums, Totals totals) {
    for (RecordComponent component : COMPONENTS.get(type)) {
      String key = name + component.getName();
      Object value = read(component.getAccessor(), sums);
      if (value instanceof Double number) {
        totals.add(key, number);
      } else if (value instanceof double[] numbers) {
        totals.add(key, numbers);
      } else if (value instanceof Totals found) {
        totals.merge(found);
      } else if (value instanceof double[][] rows) {
        IntStream.range(0, rows.length).forEach(row -> totals.addAt(key, row, rows[row]));
      } else {
        ((ByIndex) value).sums().forEach((index, numbers) -> totals.addAt(key, index, numbers));
      }
    }
  }

  /** The record of sums, read from the merged totals of all blocks. */
  public R result(Totals totals) {
    RecordComponent[] components = COMPONENTS.get(type);
    Object[] values = new Object[components.length];
    Class<?>[] kinds = new Class<?>[components.length];
    for (int at = 0; at < values.length; at++) {
      String key = name + components[at].getName();
      kinds[at] = components[at].getType();
      if (kinds[at] == double.class) {
        values[at] = totals.value(key);
      } else if (kinds[at] == Totals.class) {
        values[at] = totals;
      } else if (kinds[at] == double[].class) {
        values[at] = totals.values(key);
      } else {
        NavigableMap<Long, double[]> rows = totals.indexed(key);
        values[at] =
            kinds[at] == ByIndex.class ? new ByIndex(rows) : rows.values().toArray(double[][]::new);
      }
    }
    try {
      Constructor<R> canonical = type.getDeclaredConstructor(kinds);
      canonical.setAccessible(true);
      return canonical.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Object read(Method accessor, Record sums) {
    try {
      accessor.setAccessible(true);
      return accessor.invoke(sums);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
