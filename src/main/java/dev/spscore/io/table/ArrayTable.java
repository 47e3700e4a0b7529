package dev.spscore.io.table;

import dev.spscore.InputException;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A table from a program's arrays, which are copied. */
public record ArrayTable(List<String> names, Map<Integer, Column> columns, int rows)
    implements Serializable {
  private static final String SOURCE = "the data";

  public Table table() {
    return new Table(SOURCE, names, columns, rows, row -> "index " + row, true);
  }

  public static ArrayTable of(Map<String, ?> arrays) {
    // A map without an order of its own must not decide the order of the regressors behind a dot.
    List<String> names =
        List.copyOf(
            arrays instanceof LinkedHashMap ? arrays.keySet() : new TreeSet<>(arrays.keySet()));
    Map<Integer, Column> columns = new HashMap<>();
    int rows = 0;
    for (String name : names) {
      Column column = column(name, arrays.get(name));
      if (!columns.isEmpty() && column.size() != rows) {
        String values = Text.count(column.size(), "value");
        throw new InputException(
            "The column %s has %s, but %s has %s."
                .formatted(Text.quote(name), values, Text.quote(names.get(0)), Text.whole(rows)));
      }
      rows = column.size();
      columns.put(columns.size(), column);
    }
    if (rows == 0) {
      throw new InputException("The arrays hold no rows.");
    }
    return new ArrayTable(names, columns, rows);
  }

  private static Column column(String name, @Nullable Object array) {
    if (array instanceof double[] numbers) {
      return new NumberColumn(numbers.clone());
    }
    if (array instanceof int[] numbers) {
      return new NumberColumn(Arrays.stream(numbers).asDoubleStream().toArray());
    }
    TextColumn text = array instanceof String[] ? TextColumn.typed('.') : new TextColumn('.');
    if (array instanceof long[] numbers) {
      Arrays.stream(numbers).forEach(number -> text.add(Long.toString(number)));
    } else if (array instanceof String[] words) {
      Arrays.stream(words).forEach(text::add);
    } else {
      throw new InputException(
          "The column " + Text.quote(name) + " must be an array of double, int, long or String.");
    }
    return text;
  }
}
