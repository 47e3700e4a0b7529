package dev.spscore.spark;

import dev.spscore.io.Notes;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.shard.Backend;
import dev.spscore.shard.ClusterJobs;
import dev.spscore.shard.Distributed;
import dev.spscore.shard.LargeTable;
import dev.spscore.support.Lazy;
import java.io.Reader;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A DataFrame that stays with the executors. */
final class LargeFrame implements LargeTable {
  private static final int HEAD_ROWS = 2000;
  private static final int PIECE_BYTES = 10 << 20;
  private final Dataset<Row> frame;
  private final Session session;
  private final Frames.Selection selection;
  private final Lazy<Table> head;

  LargeFrame(Dataset<Row> frame, String name, Wanted wanted) {
    this.frame = frame;
    session = Session.borrowed(frame.sparkSession());
    selection = Frames.selection(frame, name, wanted);
    head = new Lazy<>(() -> Frames.collect(frame.limit(HEAD_ROWS), name, wanted));
  }

  @Override
  public double rows() {
    return (double) frame.count();
  }

  @Override
  public Table head(Notes notes) {
    return head.get();
  }

  @Override
  public Backend engine() {
    return session.engine();
  }

  @Override
  public <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader) {
    Frames.Selection columns = selection;
    return cluster
        .over(session.blocks(columns.blocks(frame, PIECE_BYTES)))
        .flatMap(block -> List.of(reader.read(findings -> columns.table(List.of(block)))));
  }
}
