package dev.spscore.shard;

import dev.spscore.io.table.RowBlock;
import dev.spscore.sample.RowTable;
import dev.spscore.support.Background;
import dev.spscore.support.Iterators;
import dev.spscore.support.Lists;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Rows of a result that the executors keep, also after the call has ended.
 *
 * @param blocks each is the bytes of a {@link RowBlock}
 */
public record ShardedRows(
    PackedBlocks blocks, Runnable releasing, long count, List<Boolean> wholeKeys)
    implements RowTable.Part {
  /** The rows of CSV that one task makes. The driver holds one task's text at a time. */
  private static final int ROWS_IN_A_TASK = 1 << 17;

  @Override
  public RowTable.Part labelled(List<String> labels) {
    return new ShardedRows(
        blocks.map(
            all ->
                Iterators.flatMap(
                    all,
                    bytes -> List.of(RowBlock.of(bytes).labelled(labels).toBytes()).iterator())),
        releasing,
        count,
        Lists.concat(Lists.map(labels, label -> false), wholeKeys));
  }

  @Override
  public void release() {
    releasing.run();
  }

  /** Writes the rows as lines of CSV, which the executors make. */
  public void writeCsv(OutputStream out) throws IOException {
    PackedBlocks lines =
        blocks.map(
            all ->
                Iterators.flatMap(
                    all, bytes -> List.of(addressed(RowBlock.of(bytes).toCsv())).iterator()));
    for (Iterator<byte[]> each = lines.grouped((int) (count / ROWS_IN_A_TASK) + 1).stream();
        each.hasNext(); ) {
      Background.stopIfInterrupted();
      byte[] text = each.next();
      out.write(text, Integer.BYTES, text.length - Integer.BYTES);
    }
  }

  private static byte[] addressed(byte[] text) {
    return ByteBuffer.allocate(Integer.BYTES + text.length)
        .putInt(Arrays.hashCode(text))
        .put(text)
        .array();
  }
}
