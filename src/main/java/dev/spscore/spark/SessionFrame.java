package dev.spscore.spark;

import dev.spscore.shard.Backend;
import dev.spscore.shard.PackedBlocks;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.OptionalInt;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/** A DataFrame of a session in this JVM. */
record SessionFrame(Dataset<Row> frame) implements Frame {
  @Override
  public List<Heading> schema() {
    return Lists.map(
        List.of(frame.schema().fields()),
        field -> new Heading(field.name(), field.dataType().simpleString()));
  }

  @Override
  public long count() {
    return frame.count();
  }

  @Override
  public List<byte[]> collect(Selection selection, OptionalInt limit) {
    return packed(limit.isPresent() ? frame.limit(limit.getAsInt()) : frame, selection, 1 << 20)
        .collectAsList();
  }

  @Override
  public PackedBlocks blocks(Selection selection) {
    return session().blocks(packed(frame, selection, Selection.BLOCK_BYTES));
  }

  private Dataset<byte[]> packed(Dataset<Row> rows, Selection selection, int blockBytes) {
    session().withOwnCode();
    return rows.toDF(Lists.of(selection.names().size(), j -> "c" + j).toArray(String[]::new))
        .selectExpr(selection.expressions().toArray(String[]::new))
        .mapPartitions(new RowBlocks(selection.kinds(), blockBytes), Encoders.BINARY());
  }

  private Session session() {
    return Session.borrowed(frame.sparkSession());
  }

  @Override
  public Backend engine() {
    return session().engine();
  }
}
