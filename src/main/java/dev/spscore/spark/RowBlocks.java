package dev.spscore.spark;

import dev.spscore.io.table.Column;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.support.Text;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;

/** Packs a partition's rows into blocks of bytes, so that the driver never sees a Row for each. */
final class RowBlocks implements MapPartitionsFunction<Row, byte[]> {
  private static final long serialVersionUID = 1;

  /** How a column travels. Long and decimal numbers go as text, since they may be ids. */
  enum Kind {
    NUMBER,
    FLOAT,
    TEXT,
    /** Any other type that is cast to text. */
    PRINTED,
    VECTOR;

    boolean travelsAsText() {
      return this == TEXT || this == PRINTED;
    }
  }

  private final Kind[] kinds;

  private final int blockBytes;

  RowBlocks(Kind[] kinds, int blockBytes) {
    this.blockBytes = blockBytes;
    this.kinds = kinds;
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
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(block)) {
          while (rows.hasNext() && out.size() < blockBytes) {
            write(rows.next(), out);
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        return block.toByteArray();
      }
    };
  }

  private void write(Row row, DataOutputStream out) throws IOException {
    for (int j = 0; j < kinds.length; j++) {
      if (kinds[j] == Kind.NUMBER || kinds[j] == Kind.FLOAT) {
        out.writeDouble(row.isNullAt(j) ? Double.NaN : ((Number) row.get(j)).doubleValue());
      } else if (kinds[j].travelsAsText()) {
        byte[] text =
            row.isNullAt(j) ? new byte[0] : row.getString(j).getBytes(StandardCharsets.UTF_8);
        out.writeInt(text.length);
        out.write(text);
      } else {
        double[] values = row.isNullAt(j) ? new double[0] : vector(row, j);
        out.writeInt(values.length);
        for (double value : values) {
          out.writeDouble(value);
        }
      }
    }
  }

  private static double[] vector(Row row, int column) {
    Object value = row.get(column);
    if (value.getClass().getName().startsWith("org.apache.spark.ml")) {
      return MlTypes.toArray(value);
    }
    return row.<Number>getList(column).stream()
        .mapToDouble(number -> number == null ? Double.NaN : number.doubleValue())
        .toArray();
  }

  /** The columns of all the rows in the blocks. */
  List<Column> read(List<byte[]> blocks, List<String> names, String source) {
    TextColumn[] texts =
        Arrays.stream(kinds)
            .map(kind -> kind == Kind.TEXT ? TextColumn.typed('.') : new TextColumn('.'))
            .toArray(TextColumn[]::new);
    DoubleStream.Builder[] numbers =
        Arrays.stream(kinds)
            .map(kind -> DoubleStream.builder())
            .toArray(DoubleStream.Builder[]::new);
    IntStream.Builder[] lengths =
        Arrays.stream(kinds).map(kind -> IntStream.builder()).toArray(IntStream.Builder[]::new);
    for (byte[] block : blocks) {
      for (ByteBuffer in = ByteBuffer.wrap(block); in.hasRemaining(); ) {
        for (int j = 0; j < kinds.length; j++) {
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
    return IntStream.range(0, kinds.length)
        .<Column>mapToObj(
            j ->
                switch (kinds[j]) {
                  case TEXT, PRINTED -> texts[j];
                  case NUMBER, FLOAT ->
                      new NumberColumn(numbers[j].build().toArray(), kinds[j] == Kind.FLOAT);
                  case VECTOR ->
                      VectorColumn.of(
                          numbers[j].build().toArray(),
                          lengths[j].build().toArray(),
                          source + ", column " + Text.quote(names.get(j)));
                })
        .toList();
  }
}
