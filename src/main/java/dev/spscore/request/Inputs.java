package dev.spscore.request;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.io.weights.Links;
import java.io.Serializable;

/** Opens what a request names, wherever the call runs. */
public interface Inputs {
  Storage storage(String path);

  default InputFile file(String path, ReadOptions options) {
    return new InputFile(storage(path), path, options);
  }

  /**
   * Whether only Spark can read it: a catalog table, Parquet, or a Delta, Iceberg or Hudi folder.
   */
  boolean needsSpark(String path);

  Table table(String path, ReadOptions options, Wanted wanted, Notes notes);

  /** The rows of a Spark DataFrame. */
  Table frame(Serializable frame, Wanted wanted);

  /** The entries of one of MLlib's or Breeze's matrices. */
  Links matrix(Serializable matrix);
}
