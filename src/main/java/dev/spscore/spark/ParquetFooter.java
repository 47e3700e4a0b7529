package dev.spscore.spark;

import dev.spscore.InputException;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The types in a Parquet file. A thin Connect client lacks the classes that this needs.
 *
 * @param name the path as the user gave it
 */
record ParquetFooter(String name, String sample, Configuration configuration) {
  /** The columns that Spark can read; empty if that is all of them, or is not known. */
  Optional<StructType> readable(Wanted wanted) {
    return footer().flatMap(footer -> readablePart(footer.getSchema(), wanted));
  }

  /** The footer's metadata about the file's shapes; empty if it has none. */
  String geoMetadata() {
    return footer().map(footer -> footer.getKeyValueMetaData().get("geo")).orElse("");
  }

  /**
   * The sample file's footer; empty if it cannot be read, in which case Spark reports any fault.
   */
  private Optional<FileMetaData> footer() {
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(new org.apache.hadoop.fs.Path(sample), configuration))) {
      return Optional.of(reader.getFileMetaData());
    } catch (IOException | RuntimeException | LinkageError unavailable) {
      return Optional.empty();
    }
  }

  /**
   * The part of the schema that Spark can read; empty if Spark can read it all, or cannot be asked.
   */
  private Optional<StructType> readablePart(MessageType schema, Wanted wanted) {
    ParquetToSparkSchemaConverter converter;
    try {
      converter = new ParquetToSparkSchemaConverter(SQLConf.get());
    } catch (RuntimeException withheld) {
      return Optional.empty();
    }
    List<StructField> fields = new ArrayList<>();
    for (Type column : schema.getFields()) {
      try {
        StructField field = converter.convert(new MessageType("row", column)).fields()[0];
        // Spark 4.1 and later convert a time of day, and then refuse the whole file for it.
        if (!field.dataType().typeName().startsWith("time(") || wanted.includes(field.name())) {
          fields.add(field);
        }
      } catch (Exception unreadable) {
        if (wanted.includesOdd(column.getName())) {
          throw new InputException(
              "In %s, the column %s has the type %s, which Spark cannot read. Save it as another; for pandas' times, with to_parquet(coerce_timestamps=\"us\")."
                  .formatted(name, Text.quote(column.getName()), column.getLogicalTypeAnnotation()),
              unreadable);
        }
      }
    }
    return fields.size() == schema.getFieldCount()
        ? Optional.empty()
        : Optional.of(DataTypes.createStructType(fields));
  }
}
