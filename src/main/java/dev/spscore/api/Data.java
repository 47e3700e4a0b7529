package dev.spscore.api;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.ArrayTable;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.sample.TableSource;
import dev.spscore.spark.Frames;
import dev.spscore.spark.Platform;
import dev.spscore.spark.Session;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table of observations: a file, a DataFrame or arrays. Immutable; nothing is read until a call.
 */
public final class Data {
  private final Source source;
  private final ReadOptions options;

  private interface Source {
    Table read(Platform platform, ReadOptions options, Wanted wanted, Notes notes);
  }

  private Data(Source source, ReadOptions options) {
    this.source = source;
    this.options = options;
  }

  /**
   * A CSV, xlsx, dbf, shapefile, GeoJSON or Parquet file, on the local disk or at any Hadoop path
   * with its scheme. {@code table:NAME} is a catalog table.
   */
  public static Data fromFile(String path) {
    return new Data(
        (platform, options, wanted, notes) -> platform.readTable(path, options, wanted, notes),
        ReadOptions.DETECT);
  }

  /** A DataFrame. Its session runs the replications, unless {@link Spscore#on} names another. */
  public static Data of(Dataset<Row> frame) {
    return new Data(
        (platform, options, wanted, notes) -> {
          platform.adopt(Session.borrowed(frame.sparkSession()));
          return Frames.collect(frame, Frames.NAME, wanted);
        },
        ReadOptions.DETECT);
  }

  /**
   * Columns by name, each a {@code double[]}, {@code int[]}, {@code long[]} or {@code String[]}.
   * NaN and null are missing. No Spark session is needed.
   */
  public static Data fromColumns(Map<String, ?> columns) {
    Table table = ArrayTable.of(columns);
    return new Data((platform, options, wanted, notes) -> table, ReadOptions.DETECT);
  }

  /** The encoding of a text file that is not UTF-8 and has no byte-order mark. */
  public Data withEncoding(String encoding) {
    InputFile.named(encoding);
    return new Data(source, new ReadOptions(encoding, options.decimalMark(), options.sheet()));
  }

  /** A point or a comma, for a file whose numbers leave that open. */
  public Data withDecimalMark(char mark) {
    return new Data(source, options.withDecimalMark(mark));
  }

  /** The sheet of a workbook. */
  public Data withSheet(String sheet) {
    return new Data(source, new ReadOptions(options.encoding(), options.decimalMark(), sheet));
  }

  TableSource on(Platform platform) {
    return (wanted, notes) -> source.read(platform, options, wanted, notes);
  }
}
