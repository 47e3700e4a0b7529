package dev.spscore.spark;

import dev.spscore.io.table.Column;
import dev.spscore.io.table.NumberColumn;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.VectorColumn;
import dev.spscore.support.Lists;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads the blocks in which a DataFrame's rows travel. {@link RowBlocks} and Python's {@code
 * _blocks} write them. A block has two arrays for each column, each after its size in bytes: a
 * length for each row, and the values end to end. All is little-endian. Both sides come in one
 * wheel, so this is not a stored format.
 */
final class ColumnBlocks {
  private ColumnBlocks() {}

  /** How a column travels. Decimal numbers go as text, since they may be ids. */
  enum Kind {
    /** Doubles, without lengths. A missing one is NaN. */
    NUMBER,
    /** Doubles as for {@link #NUMBER}, but widened from single precision. */
    FLOAT,
    /** Longs. A length is one byte, which is zero where the value is missing. */
    WHOLE,
    /** UTF-8, with lengths of four bytes. */
    TEXT,
    /** Any other type, cast to text. */
    PRINTED,
    /** Doubles, with lengths of four bytes. */
    VECTOR;

    boolean travelsAsText() {
      return this == TEXT || this == PRINTED;
    }
  }

  /** One column of one block. */
  private record Part(ByteBuffer lengths, ByteBuffer values) {}

  /** The columns of all the rows in the blocks. Messages call them by the given titles. */
  static List<Column> read(List<byte[]> blocks, List<Kind> kinds, List<String> titles) {
    List<ByteBuffer> all =
        Lists.map(blocks, block -> ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN));
    return Lists.of(
        kinds.size(),
        j ->
            column(
                kinds.get(j), Lists.map(all, in -> new Part(next(in), next(in))), titles.get(j)));
  }

  private static ByteBuffer next(ByteBuffer in) {
    int size = in.getInt();
    ByteBuffer array = in.slice(in.position(), size).order(ByteOrder.LITTLE_ENDIAN);
    in.position(in.position() + size);
    return array;
  }

  private static Column column(Kind kind, List<Part> parts, String title) {
    return switch (kind) {
      case NUMBER, FLOAT -> new NumberColumn(doubles(parts), kind == Kind.FLOAT);
      case VECTOR ->
          VectorColumn.of(
              doubles(parts),
              parts.stream()
                  .flatMapToInt(
                      part ->
                          IntStream.range(0, part.lengths.limit() / Integer.BYTES)
                              .map(row -> part.lengths.getInt(row * Integer.BYTES)))
                  .toArray(),
              title);
      case WHOLE -> wholes(parts);
      case TEXT, PRINTED ->
          texts(parts, kind == Kind.TEXT ? TextColumn.typed('.') : new TextColumn('.'));
    };
  }

  private static double[] doubles(List<Part> parts) {
    DoubleBuffer all =
        DoubleBuffer.allocate(
            parts.stream().mapToInt(part -> part.values.limit() / Double.BYTES).sum());
    parts.forEach(part -> all.put(part.values.asDoubleBuffer()));
    return all.array();
  }

  private static Column wholes(List<Part> parts) {
    TextColumn column = new TextColumn('.');
    for (Part part : parts) {
      while (part.lengths.hasRemaining()) {
        long whole = part.values.getLong();
        if (part.lengths.get() == 0) {
          column.add("");
        } else {
          column.add(whole);
        }
      }
    }
    return column;
  }

  private static Column texts(List<Part> parts, TextColumn column) {
    for (Part part : parts) {
      while (part.lengths.hasRemaining()) {
        byte[] text = new byte[part.lengths.getInt()];
        part.values.get(text);
        column.add(new String(text, StandardCharsets.UTF_8));
      }
    }
    return column;
  }
}
