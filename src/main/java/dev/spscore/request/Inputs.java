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
   * Whether the path names a table that only Spark or a calling program can read: a catalog table,
   * Parquet, or a Delta, Iceberg or Hudi folder.
   */
  boolean needsSpark(String path);

  Table table(String path, ReadOptions options, Wanted wanted, Notes notes);

  /** The table at the path, if Spark's executors can read it. */
  Optional<LargeTable> largeTable(String path, ReadOptions options, Wanted wanted);

  /** A Spark DataFrame as a table that stays in Spark. Messages call it by {@code name}. */
  LargeTable largeFrame(Serializable frame, String name, Wanted wanted);

  /** Whether the path names a text file so short that the driver can hold it, whatever is in it. */
  boolean isSmall(String path);

  /** Whether Spark is running, or could be started. */
  boolean canShard();

  /** The backend that would hold the shards of a table that the driver has read. */
  Backend engine();

  /** The matrix that a calling program holds under the given name, if there is one. */
  Optional<Links> heldMatrix(String name);

  /** Whether inputs may be read on other threads than the caller's. */
  boolean allowsOwnThreads();

  /** The rows of a Spark DataFrame. */
  Table frame(Serializable frame, Wanted wanted);

  /** The entries of one of MLlib's or Breeze's matrices. */
  Links matrix(Serializable matrix);
}
