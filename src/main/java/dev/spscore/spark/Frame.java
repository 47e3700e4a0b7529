package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.shard.Backend;
import dev.spscore.shard.PackedBlocks;
import java.util.List;
import java.util.OptionalInt;

/** A DataFrame, whether this JVM holds it or a caller in Python does. */
interface Frame {
  /** A column's name, and its type as Spark's SQL writes it. */
  record Heading(String name, String type) {}

  List<Heading> schema();

  long count();

  /**
   * Brings the frame's rows to this JVM, in the blocks that the selection reads: all rows, or at
   * most {@code limit}.
   */
  List<byte[]> collect(Selection selection, OptionalInt limit);

  /** The blocks that the selection reads, left with the executors. */
  PackedBlocks blocks(Selection selection);

  Backend engine();

  /** The wanted columns as a table in memory. The schema is checked before any job starts. */
  default Table table(String source, Wanted wanted, OptionalInt limit) {
    Selection selection = Selection.of(schema(), source, wanted);
    Table table = selection.table(collect(selection, limit));
    if (table.rows() == 0) {
      throw new InputException("There are no rows in " + source + ".");
    }
    return table;
  }
}
