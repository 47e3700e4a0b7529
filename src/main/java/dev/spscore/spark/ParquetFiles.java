package dev.spscore.spark;

import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.gis.GeoParquet;
import dev.spscore.io.table.Wanted;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * Opens Parquet, even if Spark cannot read the type of a column that is not wanted.
 *
 * @param name the path as the user gave it
 * @param path the path of the file or folder, with its scheme
 * @param sample one of its files
 */
record ParquetFiles(String name, String path, String sample) {
  /** The path, with the characters escaped that Spark would take for a pattern. */
  static String literal(String path) {
    return path.replaceAll("[\\\\\\[\\]{}*?]", "\\\\$0");
  }

  SparkTable table(Session session, ReadOptions options, Wanted wanted, Notes notes) {
    Optional<StructType> part = Optional.empty();
    String metadata = "";
    try {
      if (session.storage() instanceof HadoopStorage hadoop) {
        ParquetFooter footer = new ParquetFooter(name, sample, hadoop.configuration());
        part = footer.readable(wanted);
        metadata = footer.geoMetadata();
      }
    } catch (LinkageError noParquet) {
      part = Optional.empty();
    }
    DataFrameReader reader =
        part.isPresent() ? session.spark().read().schema(part.get()) : session.spark().read();
    GeoParquet geo = GeoParquet.of(name, metadata, options, wanted, notes);
    return new SparkTable(name, () -> prepared(reader.parquet(literal(path)), geo), geo);
  }

  private static Dataset<Row> prepared(Dataset<Row> frame, GeoParquet geo) {
    if (geo.renames().isEmpty() && geo.nested().isEmpty()) {
      return frame;
    }
    List<String> selected = new ArrayList<>();
    for (String own : frame.columns()) {
      String value = (geo.nested().contains(own) ? "to_json(" : "(") + Frames.quoted(own) + ")";
      selected.add(value + " as " + Frames.quoted(geo.renames().getOrDefault(own, own)));
    }
    return frame.selectExpr(selected.toArray(String[]::new));
  }
}
