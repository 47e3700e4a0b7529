package dev.spscore.spark;

import dev.spscore.numeric.Vectors;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;

/**
 * Packs a partition's rows into {@link ColumnBlocks} of about {@code blockBytes} each, so that the
 * driver never sees a Row for each.
 */
record RowBlocks(List<ColumnBlocks.Kind> kinds, int blockBytes)
    implements MapPartitionsFunction<Row, byte[]> {
  @Override
  public Iterator<byte[]> call(Iterator<Row> rows) {
    Growing[] lengths = Stream.generate(Growing::new).limit(kinds.size()).toArray(Growing[]::new);
    Growing[] values = Stream.generate(Growing::new).limit(kinds.size()).toArray(Growing[]::new);
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public byte[] next() {
        int size;
        do {
          Row row = rows.next();
          size = 0;
          for (int j = 0; j < values.length; j++) {
            write(row, j, lengths[j], values[j]);
            size += lengths[j].size() + values[j].size();
          }
        } while (size < blockBytes && rows.hasNext());
        ByteBuffer block = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
        for (int j = 0; j < values.length; j++) {
          lengths[j].moveTo(block);
          values[j].moveTo(block);
        }
        return block.array();
      }
    };
  }

  /** One of a block's arrays. */
  private static final class Growing {
    private ByteBuffer buffer = ByteBuffer.allocate(0);

    ByteBuffer withRoom(int bytes) {
      if (buffer.remaining() < bytes) {
        buffer =
            ByteBuffer.allocate(2 * buffer.capacity() + bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(buffer.flip());
      }
      return buffer;
    }

    int size() {
      return Integer.BYTES + buffer.position();
    }

    void moveTo(ByteBuffer block) {
      block.putInt(buffer.position()).put(buffer.flip());
      buffer.clear();
    }
  }

  private void write(Row row, int column, Growing lengths, Growing values) {
    Object value = row.get(column);
    switch (kinds.get(column)) {
      case NUMBER, FLOAT ->
          values
              .withRoom(Double.BYTES)
              .putDouble(value == null ? Double.NaN : ((Number) value).doubleValue());
      case WHOLE -> {
        lengths.withRoom(1).put((byte) (value == null ? 0 : 1));
        values.withRoom(Long.BYTES).putLong(value == null ? 0 : (Long) value);
      }
      case TEXT, PRINTED -> {
        byte[] text =
            value == null ? new byte[0] : ((String) value).getBytes(StandardCharsets.UTF_8);
        lengths.withRoom(Integer.BYTES).putInt(text.length);
        values.withRoom(text.length).put(text);
      }
      case VECTOR -> {
        double[] entries = value == null ? new double[0] : vector(row, column);
        lengths.withRoom(Integer.BYTES).putInt(entries.length);
        Arrays.stream(entries).forEach(values.withRoom(Double.BYTES * entries.length)::putDouble);
      }
    }
  }

  private static double[] vector(Row row, int column) {
    Object value = row.get(column);
    if (value.getClass().getName().startsWith("org.apache.spark.ml")) {
      return MlTypes.toArray(value);
    }
    return Vectors.of(
        row.<Number>getList(column), number -> number == null ? Double.NaN : number.doubleValue());
  }
}
