package dev.spscore.shard;

import dev.spscore.io.Notes;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.MissingValues;
import dev.spscore.io.table.Table;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A table that is read a piece at a time, by the executors if they can. */
public interface LargeTable {
  /** Makes something of a piece. A fault in opening it is one of the findings. */
  @FunctionalInterface
  interface Reader<T> extends Serializable {
    T read(Function<Findings, Table> opener);

    /** What it made of a whole table, in parts small enough for a task to carry. */
    default Stream<T> forSending(T whole) {
      return Stream.of(whole);
    }
  }

  /** About how many rows it has. That costs far less than reading them. */
  double rows();

  /** Its first rows, which tell columns of text from those of numbers. */
  Table head(Notes notes);

  Backend engine();

  <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader);

  /** The table with those codes as missing values, as {@link MissingValues#of} takes them. */
  default LargeTable withMissing(List<String> codes) {
    LargeTable plain = this;
    return new LargeTable() {
      @Override
      public double rows() {
        return plain.rows();
      }

      @Override
      public Table head(Notes notes) {
        Table head = plain.head(notes);
        return MissingValues.of(head, codes).applyTo(head);
      }

      @Override
      public Backend engine() {
        return plain.engine();
      }

      @Override
      public <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader) {
        MissingValues missing = MissingValues.of(plain.head(new Notes()), codes);
        return plain.read(cluster, type, opener -> reader.read(opener.andThen(missing::applyTo)));
      }
    };
  }

  /** For a table that only the driver can read. */
  static LargeTable held(Table table, Backend engine) {
    return new LargeTable() {
      @Override
      public double rows() {
        return table.rows();
      }

      @Override
      public Table head(Notes notes) {
        return table;
      }

      @Override
      public Backend engine() {
        return engine;
      }

      @Override
      public <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader) {
        return cluster.of(reader.forSending(reader.read(findings -> table)), type);
      }
    };
  }
}
