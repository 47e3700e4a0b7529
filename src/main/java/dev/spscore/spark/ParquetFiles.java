package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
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
    Optional<StructType> part =
        storage instanceof HadoopStorage hadoop
            ? footer(hadoop.configuration()).flatMap(schema -> readablePart(schema, wanted))
            : Optional.empty();
    return (part.isPresent() ? spark.read().schema(part.get()) : spark.read())
        .parquet(literal(path));
  }

  /** Empty if that is out of reach. Spark then reports any fault. */
  private Optional<MessageType> footer(Configuration configuration) {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(new org.apache.hadoop.fs.Path(sample), configuration))) {
      return Optional.of(reader.getFileMetaData().getSchema());
    } catch (IOException | RuntimeException | LinkageError unavailable) {
      return Optional.empty();
    }
  }

  /** Empty if Spark can read it all, or cannot be asked. */
  private Optional<StructType> readablePart(MessageType schema, Wanted wanted) {
    List<StructField> fields = new ArrayList<>();
    for (Type column : schema.getFields()) {
      try {
        fields.addAll(
            List.of(
                new ParquetToSparkSchemaConverter(SQLConf.get())
                    .convert(new MessageType("row", column))
                    .fields()));
      } catch (LinkageError unavailable) {
        return Optional.empty();
      } catch (Exception unreadable) {
        if (wanted.includesOdd(column.getName())) {
          throw new InputException(
              "In "
                  + name
                  + ", the column "
                  + Text.quote(column.getName())
                  + " has the type "
                  + column.getLogicalTypeAnnotation()
                  + ", which Spark cannot read. Save it as another; for pandas' times, with to_parquet(coerce_timestamps=\"us\").",
              unreadable);
        }
      }
    }
    return fields.size() == schema.getFieldCount()
        ? Optional.empty()
        : Optional.of(DataTypes.createStructType(fields));
  }
}
