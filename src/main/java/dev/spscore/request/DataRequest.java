package dev.spscore.request;

import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.ArrayTable;
import dev.spscore.io.table.MissingValues;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.sample.TableSource;
import dev.spscore.shard.LargeTable;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A table of observations, and how to read it.
 *
 * @param missing the codes that stand for a missing value, each a value or COLUMN=VALUE
 */
public record DataRequest(Source source, ReadOptions options, List<String> missing)
    implements Serializable {
  public DataRequest(Source source, ReadOptions options) {
    this(source, options, List.of());
  }

  /** Where the rows are. */
  public sealed interface Source extends Serializable {
    Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes);

    /** Empty if only the driver can read them. A DataFrame goes by that name. */
    default Optional<LargeTable> large(
        Inputs inputs, ReadOptions options, String name, Wanted wanted) {
      return Optional.empty();
    }
  }

  /** A file, a folder, or {@code table:NAME}. */
  public record File(String path) implements Source {
    @Override
    public Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes) {
      return inputs.table(path, options, wanted, notes);
    }

    @Override
    public Optional<LargeTable> large(
        Inputs inputs, ReadOptions options, String name, Wanted wanted) {
      return inputs.largeTable(path, options, wanted);
    }
  }

  /** A DataFrame, which the layers below Spark hold without knowing its type. */
  public record Frame(Serializable frame) implements Source {
    @Override
    public Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes) {
      return inputs.frame(frame, wanted);
    }

    @Override
    public Optional<LargeTable> large(
        Inputs inputs, ReadOptions options, String name, Wanted wanted) {
      return Optional.of(inputs.largeFrame(frame, name, wanted));
    }
  }

  /** Arrays, by name. */
  public record Columns(ArrayTable arrays) implements Source {
    @Override
    public Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes) {
      return arrays.table();
    }
  }

  public TableSource open(Inputs inputs) {
    return (wanted, notes) -> {
      Table table = source.read(inputs, options, wanted, notes);
      return MissingValues.of(table, missing).applyTo(table);
    };
  }

  Optional<LargeTable> large(Inputs inputs, String name, Wanted wanted) {
    return source.large(inputs, options, name, wanted).map(table -> table.withMissing(missing));
  }

  /** Whether it is known, at no cost, to fit the driver. */
  boolean isSmall(Inputs inputs) {
    return source instanceof File file ? inputs.isSmall(file.path) : source instanceof Columns;
  }
}
