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
import java.util.OptionalInt;

/** A DataFrame that stays with the executors. */
final class LargeFrame implements LargeTable {
  private static final int HEAD_ROWS = 2000;

  private final Frame frame;
  private final Selection selection;
  private final Lazy<Table> head;

  LargeFrame(Frame frame, String name, Wanted wanted) {
    this.frame = frame;
    selection = Selection.of(frame.schema(), name, wanted);
    head = new Lazy<>(() -> frame.table(name, wanted, OptionalInt.of(HEAD_ROWS)));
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
    return frame.engine();
  }

  @Override
  public <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader) {
    Selection columns = selection;
    return cluster
        .over(frame.blocks(columns))
        .flatMap(block -> List.of(reader.read(findings -> columns.table(List.of(block)))));
  }
}
