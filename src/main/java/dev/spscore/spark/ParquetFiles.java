package dev.spscore.spark;

import dev.spscore.io.Storage;
import dev.spscore.io.table.Wanted;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Opens Parquet, even if Spark cannot read the type of a column that is not wanted.
 *
 * @param name as the user gave it
 * @param path of the file or folder, with its scheme
 * @param sample one of its files
 */
record ParquetFiles(String name, String path, String sample) {
  /** With the characters escaped that Spark takes for a pattern. */
  static String literal(String path) {
    return path.replaceAll("[\\\\\\[\\]{}*?]", "\\\\$0");
  }

  Dataset<Row> load(SparkSession spark, Storage storage, Wanted wanted) {
    Optional<StructType> part;
    try {
      part =
          storage instanceof HadoopStorage hadoop
              ? new ParquetFooter(name, sample).readable(hadoop.configuration(), wanted)
              : Optional.empty();
    } catch (LinkageError noParquet) {
      part = Optional.empty();
    }
    return (part.isPresent() ? spark.read().schema(part.get()) : spark.read())
        .parquet(literal(path));
  }
}
