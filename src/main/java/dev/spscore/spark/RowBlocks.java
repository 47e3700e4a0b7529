package dev.spscore.spark;

import dev.spscore.io.table.Column;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Text;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;

/** Packs a partition's rows into blocks of bytes, so that the driver never sees a Row for each. */
record RowBlocks(Kind[] kinds, int blockBytes) implements MapPartitionsFunction<Row, byte[]> {
  /** How a column travels. Decimal numbers go as text, since they may be ids. */
  enum Kind {
    NUMBER,
    FLOAT,
    WHOLE,
    TEXT,
    /** Any other type that is cast to text. */
    PRINTED,
    VECTOR;

    boolean travelsAsText() {
      return this == TEXT || this == PRINTED;
    }
  }

  @Override
  public Iterator<byte[]> call(Iterator<Row> rows) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public byte[] next() {
        ByteBuffer out = ByteBuffer.allocate(1 << 12);
        while (rows.hasNext() && out.position() < blockBytes) {
          out = write(rows.next(), out);
        }
        return Arrays.copyOf(out.array(), out.position());
      }
    };
  }

  private ByteBuffer withRoom(ByteBuffer out, int bytes) {
    return out.remaining() >= bytes
        ? out
        : ByteBuffer.allocate(
                Math.max(2 * out.capacity(), Math.min(64 * out.capacity(), blockBytes + 4096))
                    + bytes)
            .put(out.flip());
  }

  private ByteBuffer write(Row row, ByteBuffer buffer) {
    ByteBuffer out = buffer;
    for (int j = 0; j < kinds.length; j++) {
      Object value = row.get(j);
      if (kinds[j] == Kind.NUMBER || kinds[j] == Kind.FLOAT) {
        out =
            withRoom(out, Double.BYTES)
                .putDouble(value == null ? Double.NaN : ((Number) value).doubleValue());
      } else if (kinds[j] == Kind.WHOLE) {
        out =
            withRoom(out, 1 + Long.BYTES)
                .put((byte) (value == null ? 0 : 1))
                .putLong(value == null ? 0 : (Long) value);
      } else if (kinds[j].travelsAsText()) {
        byte[] text =
            value == null ? new byte[0] : ((String) value).getBytes(StandardCharsets.UTF_8);
        out = withRoom(out, Integer.BYTES + text.length).putInt(text.length).put(text);
      } else {
        double[] values = value == null ? new double[0] : vector(row, j);
        out = withRoom(out, Integer.BYTES + Double.BYTES * values.length).putInt(values.length);
        Arrays.stream(values).forEach(out::putDouble);
      }
    }
    return out;
  }

  private static double[] vector(Row row, int column) {
    Object value = row.get(column);
    if (value.getClass().getName().startsWith("org.apache.spark.ml")) {
      return MlTypes.toArray(value);
    }
    return Vectors.of(
        row.<Number>getList(column), number -> number == null ? Double.NaN : number.doubleValue());
  }

  /** The columns of all the rows in the blocks. */
  List<Column> read(List<byte[]> blocks, List<String> names, String source) {
    TextColumn[] texts = new TextColumn[kinds.length];
    DoubleStream.Builder[] numbers = new DoubleStream.Builder[kinds.length];
    IntStream.Builder[] lengths = new IntStream.Builder[kinds.length];
    Arrays.setAll(texts, j -> kinds[j] == Kind.TEXT ? TextColumn.typed('.') : new TextColumn('.'));
    Arrays.setAll(numbers, j -> DoubleStream.builder());
    Arrays.setAll(lengths, j -> IntStream.builder());
    for (byte[] block : blocks) {
      for (ByteBuffer in = ByteBuffer.wrap(block); in.hasRemaining(); ) {
        for (int j = 0; j < kinds.length; j++) {
          if (kinds[j] == Kind.WHOLE) {
            boolean present = in.get() == 1;
            long whole = in.getLong();
            if (present) {
              texts[j].add(whole);
            } else {
              texts[j].add("");
            }
            continue;
          }
          int length = kinds[j] == Kind.NUMBER || kinds[j] == Kind.FLOAT ? 1 : in.getInt();
          if (kinds[j].travelsAsText()) {
            texts[j].add(new String(block, in.position(), length, StandardCharsets.UTF_8));
            in.position(in.position() + length);
            continue;
          }
          for (int i = 0; i < length; i++) {
            numbers[j].add(in.getDouble());
          }
          if (kinds[j] == Kind.VECTOR) {
            lengths[j].add(length);
          }
        }
      }
    }
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < kinds.length; j++) {
      double[] values = numbers[j].build().toArray();
      String where = source + ", column " + Text.quote(names.get(j));
      columns.add(
          switch (kinds[j]) {
            case WHOLE, TEXT, PRINTED -> texts[j];
            case NUMBER, FLOAT -> new NumberColumn(values, kinds[j] == Kind.FLOAT);
            case VECTOR -> VectorColumn.of(values, lengths[j].build().toArray(), where);
          });
    }
    return columns;
  }
}
