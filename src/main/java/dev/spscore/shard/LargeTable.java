package dev.spscore.shard;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Findings;
import dev.spscore.io.table.MissingValues;
import dev.spscore.io.table.Table;
import dev.spscore.numeric.Totals;
import dev.spscore.sample.Subsample;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A table that is read a piece at a time, by the executors if they can. */
public interface LargeTable {
  /** Reads one piece of the table. A fault in opening the piece is recorded among the findings. */
  @FunctionalInterface
  interface Reader<T> extends Serializable {
    T read(Function<Findings, Table> opener);

    /** Splits what was read from a whole table into parts small enough for a task to carry. */
    default Stream<T> forSending(T whole) {
      return Stream.of(whole);
    }
  }

  /** About how many rows the table has. The estimate costs far less than reading them. */
  double rows();

  /** The table's first rows, which tell columns of text from columns of numbers. */
  Table head(Notes notes);

  Backend engine();

  <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader);

  /** A change to a piece, which travels to the executors. */
  @FunctionalInterface
  interface Change extends UnaryOperator<Table>, Serializable {}

  /** The table with the given codes as missing values, as {@link MissingValues#of} takes them. */
  default LargeTable withMissing(List<String> codes) {
    return changed(
        head -> MissingValues.of(head, codes).applyTo(head),
        head -> MissingValues.of(head, codes)::applyTo);
  }

  /**
   * The table with only the subsample's rows. The head stays whole, as it may have none of those
   * rows.
   */
  default LargeTable only(Subsample subsample) {
    return changed(head -> head, head -> piece -> piece.pick(subsample.rows(piece)));
  }

  /** The subsamples into which a column divides the table. Finding them takes a pass. */
  default List<Subsample> subsamples(ClusterJobs cluster, String column, Notes notes) {
    Reader<Totals> counter =
        opener -> {
          Findings findings = new Findings(new Totals());
          try {
            return Subsample.count(opener.apply(findings), column);
          } catch (InputException fault) {
            findings.fault(fault);
            return findings.totals();
          }
        };
    Totals found =
        read(cluster, Totals.class, counter)
            .sum("listing the subsamples", (own, all) -> all.merge(own));
    Table head = head(new Notes());
    new Findings(found).tell(head.source(), new Notes());
    return Subsample.all(head, column, found, notes);
  }

  /**
   * The table with one change to its head, and another, which may depend on the head, to each
   * piece.
   */
  default LargeTable changed(UnaryOperator<Table> ofHead, Function<Table, Change> ofPieces) {
    LargeTable plain = this;
    return new LargeTable() {
      @Override
      public double rows() {
        return plain.rows();
      }

      @Override
      public Table head(Notes notes) {
        return ofHead.apply(plain.head(notes));
      }

      @Override
      public Backend engine() {
        return plain.engine();
      }

      @Override
      public <T> Distributed<T> read(ClusterJobs cluster, Class<T> type, Reader<T> reader) {
        Change change = ofPieces.apply(plain.head(new Notes()));
        return plain.read(cluster, type, opener -> reader.read(opener.andThen(change)));
      }
    };
  }

  /** A large table that the driver holds, because only the driver can read it. */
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
