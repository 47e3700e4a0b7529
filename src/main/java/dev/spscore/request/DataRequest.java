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
import org.jspecify.annotations.Nullable;

/**
 * A table of observations, and how to read it.
 *
 * @param missing the codes that stand for a missing value, each a value or COLUMN=VALUE
 */
public record DataRequest(
    Source source, ReadOptions options, List<String> missing, @Nullable Derivation derivation)
    implements Serializable {
  public DataRequest(Source source, ReadOptions options, List<String> missing) {
    this(source, options, missing, null);
  }

  public DataRequest(Source source, ReadOptions options) {
    this(source, options, List.of());
  }

  /** Where the rows are. */
  public sealed interface Source extends Serializable {}

  /** A file, a folder, or {@code table:NAME}. */
  public record File(String path) implements Source {}

  /** A DataFrame, which the layers below Spark hold without knowing its type. */
  public record Frame(Serializable frame) implements Source {}

  /** Arrays, by name. */
  public record Columns(ArrayTable arrays) implements Source {}

  public TableSource open(Inputs inputs) {
    return (wanted, notes) -> {
      Derivation used = derivation != null && derivation.isAskedFor(wanted) ? derivation : null;
      Table read = read(inputs, used == null ? wanted : used.behind(wanted), notes);
      Table table = MissingValues.of(read, missing).applyTo(read);
      return used == null ? table : used.apply(table);
    };
  }

  private Table read(Inputs inputs, Wanted wanted, Notes notes) {
    if (source instanceof File file) {
      return inputs.table(file.path, options, wanted, notes);
    }
    return source instanceof Frame frame
        ? inputs.frame(frame.frame, wanted)
        : ((Columns) source).arrays.table();
  }

  /**
   * The table as the executors read it; empty if only the driver can read the rows. Messages call a
   * DataFrame by {@code name}.
   */
  Optional<LargeTable> large(Inputs inputs, String name, Wanted wanted) {
    Derivation used = derivation;
    return used == null
        ? plainLarge(inputs, name, wanted)
        : plainLarge(inputs, name, used.behind(wanted))
            .map(table -> table.changed(used, head -> used));
  }

  private Optional<LargeTable> plainLarge(Inputs inputs, String name, Wanted wanted) {
    if (source instanceof File file) {
      return inputs.largeTable(file.path, options, wanted).map(table -> table.withMissing(missing));
    }
    return source instanceof Frame frame
        ? Optional.of(inputs.largeFrame(frame.frame, name, wanted).withMissing(missing))
        : Optional.empty();
  }

  /** Whether the table is known, without reading it, to fit the driver. */
  boolean isSmall(Inputs inputs) {
    return source instanceof File file ? inputs.isSmall(file.path) : source instanceof Columns;
  }
}
