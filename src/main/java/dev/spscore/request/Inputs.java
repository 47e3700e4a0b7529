package dev.spscore.request;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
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

  /** The matrix that a calling program holds under that name, if it does. */
  Optional<Links> heldMatrix(String name);

  /** Whether inputs may be read on other threads than the caller's. */
  boolean allowsOwnThreads();

  /** The rows of a Spark DataFrame. */
  Table frame(Serializable frame, Wanted wanted);

  /** The entries of one of MLlib's or Breeze's matrices. */
  Links matrix(Serializable matrix);
}
