package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.FileSource;
import dev.spscore.io.Storage;
import dev.spscore.support.Names;
import java.io.IOException;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Tables whose folders also hold deleted rows, so that only their log says which files count. */
enum TableFormat {
  DELTA("Delta Lake", "io.delta:delta-spark"),
  ICEBERG("Iceberg", "Iceberg's Spark runtime"),
  HUDI("Hudi", "Hudi's Spark bundle");

  private final String title;
  private final String library;

  TableFormat(String title, String library) {
    this.title = title;
    this.library = library;
  }

  /**
   * The format of the table in a folder, if it has one of these. A folder that is only a part of
   * such a table is refused.
   */
  static Optional<TableFormat> of(FileSource storage, String name, String folder) {
    try {
      String path = folder.replaceFirst("/+$", "");
      Optional<TableFormat> own = at(storage, path);
      // Partitions are named column=value, or in Hudi by their value alone.
      for (int up = 0; own.isEmpty() && up < 8 && path.matches(".*[^:/]/+[^/]+"); up++) {
        path = path.replaceFirst("/+[^/]+$", "");
        Optional<TableFormat> around = readable(storage, path);
        if (around.isPresent()) {
          throw new InputException(
              "%s lies inside the %s table %s, and may hold rows that were deleted from it. Name the table's own folder."
                  .formatted(name, around.get().title, path));
        }
      }
      return own;
    } catch (IOException e) {
      throw Storage.failure("read", name, e);
    }
  }

  /**
   * The format of a folder's table; empty if the folder cannot be read, since a user may have no
   * right to look into the folders above their own.
   */
  private static Optional<TableFormat> readable(FileSource storage, String folder) {
    try {
      return at(storage, folder);
    } catch (IOException | InputException | SecurityException denied) {
      return Optional.empty();
    }
  }

  private static Optional<TableFormat> at(FileSource storage, String folder) throws IOException {
    if (storage.isFolder(folder + "/_delta_log")) {
      return Optional.of(DELTA);
    }
    if (storage.isFolder(folder + "/.hoodie")) {
      return Optional.of(HUDI);
    }
    return storage.isFolder(folder + "/metadata")
            && storage.list(folder + "/metadata").stream()
                .anyMatch(file -> file.contains(".metadata.json"))
        ? Optional.of(ICEBERG)
        : Optional.empty();
  }

  Dataset<Row> load(SparkSession spark, String name, String path) {
    try {
      Dataset<Row> frame = spark.read().format(Names.of(this)).load(path);
      frame.schema();
      return frame;
    } catch (Exception e) {
      throw unreadable(name, Session.firstLine(e).replaceFirst("\\. .*", ""));
    }
  }

  TableFormat requireSpark(String name) {
    if (!Host.hasSpark()) {
      throw unreadable(name, "there is no Spark here");
    }
    return this;
  }

  private InputException unreadable(String name, String reason) {
    return new InputException(
        "%s is a table of %s, whose files may hold deleted rows, and cannot be read as %s (%s). Run spscore on a Spark that has %s, or export the table to Parquet or CSV."
            .formatted(name, title, Names.of(this), reason, library));
  }
}
