package dev.spscore.io.table;

import dev.spscore.io.CsvText;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some rows of a result: first the keys that say which rows they are, and then numbers.
 *
 * <p>As bytes, in little-endian order, a block has its counts of rows, keys and numbers, and then
 * each column. A key starts with the length of its text, in which zero bytes divide the cells, or
 * else with −1 before its whole numbers. Python reads the same bytes. They never outlive a session,
 * so this is no stored format.
 */
public record RowBlock(int size, List<Key> keys, double[][] values) implements Serializable {
  private static final int MOST_IN_A_PIECE = 1 << 15;

  /** A column of keys, as whole numbers or as text. The other array is empty. */
  public record Key(long[] wholes, String[] texts) implements Serializable {
    public static Key of(long[] wholes) {
      return new Key(wholes, new String[0]);
    }

    public static Key of(String[] texts) {
      return new Key(new long[0], texts);
    }

    /**
     * A key of the chosen labels: whole numbers if all labels in the set are, and otherwise text.
     */
    public static Key of(Labels labels, int[] chosen) {
      return labels.areIntegers()
          ? of(Indices.longs(chosen, labels::integer))
          : of(Arrays.stream(chosen).mapToObj(labels::text).toArray(String[]::new));
    }

    public boolean isWhole() {
      return texts.length == 0;
    }

    public String text(int row) {
      return isWhole() ? Long.toString(wholes[row]) : texts[row];
    }

    public Key pick(int[] rows) {
      return isWhole()
          ? of(Indices.lookUp(wholes, rows))
          : of(Arrays.stream(rows).mapToObj(row -> texts[row]).toArray(String[]::new));
    }
  }

  public RowBlock pick(int[] rows) {
    return new RowBlock(
        rows.length,
        Lists.map(keys, key -> key.pick(rows)),
        Vectors.map(values, column -> Vectors.pick(column, rows)));
  }

  /** These rows in blocks that are small enough to send. */
  public Stream<RowBlock> pieces() {
    return IntStream.iterate(0, from -> from < size, from -> from + MOST_IN_A_PIECE)
        .mapToObj(
            from -> pick(IntStream.range(from, Math.min(size, from + MOST_IN_A_PIECE)).toArray()));
  }

  /** These rows with a leading key column for each label, which holds that label in every row. */
  public RowBlock labelled(List<String> labels) {
    return new RowBlock(
        size,
        Lists.concat(
            Lists.map(
                labels, label -> Key.of(Collections.nCopies(size, label).toArray(String[]::new))),
            keys),
        values);
  }

  public byte[] toCsv() {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < size; row++) {
      for (Key key : keys) {
        (key.isWhole() ? text.append(key.wholes[row]) : text.append(CsvText.cell(key.texts[row])))
            .append(',');
      }
      for (double[] column : values) {
        text.append(Double.isNaN(column[row]) ? "" : Text.exact(column[row])).append(',');
      }
      text.setCharAt(text.length() - 1, '\n');
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  public byte[] toBytes() {
    List<byte[]> texts =
        Lists.map(
            keys,
            key ->
                Lists.join("\0", Arrays.asList(key.texts), cell -> cell.replace('\0', ' '))
                    .getBytes(StandardCharsets.UTF_8));
    int ofKeys =
        IntStream.range(0, keys.size())
            .map(
                at ->
                    Integer.BYTES + texts.get(at).length + Long.BYTES * keys.get(at).wholes.length)
            .sum();
    ByteBuffer out =
        ByteBuffer.allocate(3 * Integer.BYTES + ofKeys + Double.BYTES * size * values.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(size).putInt(keys.size()).putInt(values.length);
    for (int at = 0; at < keys.size(); at++) {
      out.putInt(keys.get(at).isWhole() ? -1 : texts.get(at).length).put(texts.get(at));
      Arrays.stream(keys.get(at).wholes).forEach(out::putLong);
    }
    Arrays.stream(values).flatMapToDouble(Arrays::stream).forEach(out::putDouble);
    return out.array();
  }

  public static RowBlock of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int size = in.getInt();
    int keys = in.getInt();
    int values = in.getInt();
    return new RowBlock(
        size,
        Lists.of(keys, at -> key(in, size)),
        Vectors.columns(values, at -> Vectors.of(size, row -> in.getDouble())));
  }

  private static Key key(ByteBuffer in, int size) {
    int length = in.getInt();
    if (length < 0) {
      return Key.of(Indices.longs(size, row -> in.getLong()));
    }
    byte[] text = new byte[length];
    in.get(text);
    return Key.of(new String(text, StandardCharsets.UTF_8).split("\0", -1));
  }
}
