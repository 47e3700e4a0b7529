package dev.spscore.request;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import dev.spscore.shard.Backend;
import dev.spscore.shard.LargeTable;
import java.io.Serializable;
import java.util.Optional;

/** Opens what a request names, wherever the call runs. */
public interface Inputs {
  Storage storage(String path);

  default InputFile file(String path, ReadOptions options) {
    return new InputFile(storage(path), path, options);
  }

  /**
   * Whether it is a table that only Spark or a calling program can read: a catalog table, Parquet,
   * or a Delta, Iceberg or Hudi folder.
   */
  boolean needsSpark(String path);

  Table table(String path, ReadOptions options, Wanted wanted, Notes notes);

  /** The same table, if Spark's executors can read it. */
  Optional<LargeTable> largeTable(String path, ReadOptions options, Wanted wanted);

  /** A Spark DataFrame, where it is. Messages call it by that name. */
  LargeTable largeFrame(Serializable frame, String name, Wanted wanted);

  /** Whether it is text so short that, whatever it holds, the driver can hold it. */
  boolean isSmall(String path);

  /** Whether Spark is running, or could be started. */
  boolean canShard();

  /** Where shards would be, for a table that the driver has read. */
  Backend engine();

  /** The matrix that a calling program holds under that name, if it does. */
  Optional<Links> heldMatrix(String name);

  /** Whether inputs may be read on other threads than the caller's. */
  boolean allowsOwnThreads();

  /** The rows of a Spark DataFrame. */
  Table frame(Serializable frame, Wanted wanted);

  /** The entries of one of MLlib's or Breeze's matrices. */
  Links matrix(Serializable matrix);
}
