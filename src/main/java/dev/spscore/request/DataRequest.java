package dev.spscore.request;

import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.ArrayTable;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.sample.TableSource;
import java.io.Serializable;

/** A table of observations, and how to read it. */
public record DataRequest(Source source, ReadOptions options) implements Serializable {
  /** Where the rows are. */
  public sealed interface Source extends Serializable {
    Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes);
  }

  /** A file, a folder, or {@code table:NAME}. */
  public record File(String path) implements Source {
    @Override
    public Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes) {
      return inputs.table(path, options, wanted, notes);
    }
  }

  /** A DataFrame, which the layers below Spark hold without knowing its type. */
  public record Frame(Serializable frame) implements Source {
    @Override
    public Table read(Inputs inputs, ReadOptions options, Wanted wanted, Notes notes) {
      return inputs.frame(frame, wanted);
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
    return (wanted, notes) -> source.read(inputs, options, wanted, notes);
  }
}
