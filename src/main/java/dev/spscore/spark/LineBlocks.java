package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.LineLimits;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Packs rows of a file's path and a line's bytes into blocks: the path, and then a run of its
 * lines.
 */
final class LineBlocks implements MapPartitionsFunction<Row, byte[]> {
  private static final int BLOCK_BYTES = 8 << 20;

  @Override
  public Iterator<byte[]> call(Iterator<Row> rows) {
    return new Iterator<>() {
      private final LineLimits limits = new LineLimits();
      private @Nullable Row ahead;

      @Override
      public boolean hasNext() {
        return ahead != null || rows.hasNext();
      }

      @Override
      public byte[] next() {
        Row row = ahead != null ? ahead : rows.next();
        String file = row.getString(0);
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        block.writeBytes((file + "\n").getBytes(StandardCharsets.UTF_8));
        while (row != null && block.size() < BLOCK_BYTES && row.getString(0).equals(file)) {
          byte[] line = (byte[]) row.get(1);
          int first = 0;
          while (first < line.length && LineLimits.isFiller(line[first])) {
            first++;
          }
          Optional<String> excess = limits.count(line.length, first == line.length);
          if (excess.isPresent()) {
            throw new InputException(file + ": " + excess.get());
          }
          block.writeBytes(line);
          block.write('\n');
          row = rows.hasNext() ? rows.next() : null;
        }
        ahead = row;
        return block.toByteArray();
      }
    };
  }

  private static int endOfPath(byte[] block) {
    return IntStream.range(0, block.length)
        .filter(at -> block[at] == '\n')
        .findFirst()
        .orElseThrow();
  }

  static String file(byte[] block) {
    return new String(block, 0, endOfPath(block), StandardCharsets.UTF_8);
  }

  static byte[] lines(byte[] block) {
    return Arrays.copyOfRange(block, endOfPath(block) + 1, block.length);
  }
}
