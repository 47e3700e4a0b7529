package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.MissingValues;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Totals;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A table that is read a piece at a time, by the executors if they can. */
public interface LargeTable {
  /** Makes something of a piece, with what reading it found. The piece is empty if that failed. */
  @FunctionalInterface
  interface Reader<T> extends Serializable {
    T read(Optional<Table> piece, Totals findings);

    /** What it made of a whole table, in parts small enough for a task to carry. */
    default Stream<T> forSending(T whole) {
      return Stream.of(whole);
    }

    /** From what opens the piece. A fault in that is one of the findings. */
    default T read(Function<Findings, Table> opener) {
      Findings findings = new Findings(new Totals());
      Optional<Table> piece;
      try {
        piece = Optional.of(opener.apply(findings));
      } catch (InputException fault) {
        findings.fault(fault);
        piece = Optional.empty();
      }
      return read(piece, findings.totals());
    }
  }

  /** About how many rows it has. That costs far less than reading them. */
  double rows();

  /** Its first rows, which tell columns of text from those of numbers. */
  Table head(Notes notes);

  Engine engine();

  <T> Spread<T> read(Cluster cluster, Class<T> type, Reader<T> reader);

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
      public Engine engine() {
        return plain.engine();
      }

      @Override
      public <T> Spread<T> read(Cluster cluster, Class<T> type, Reader<T> reader) {
        MissingValues missing = MissingValues.of(plain.head(new Notes()), codes);
        return plain.read(
            cluster, type, (piece, findings) -> reader.read(piece.map(missing::applyTo), findings));
      }
    };
  }

  /** For a table that only the driver can read. */
  static LargeTable held(Table table, Engine engine) {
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
      public Engine engine() {
        return engine;
      }

      @Override
      public <T> Spread<T> read(Cluster cluster, Class<T> type, Reader<T> reader) {
        return cluster.of(reader.forSending(reader.read(findings -> table)), type);
      }
    };
  }
}
