package dev.spscore.api;

import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.ArrayTable;
import dev.spscore.request.DataRequest;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table of observations: a file, a DataFrame or arrays. Immutable; nothing is read until a call.
 */
public final class Data {
  private final DataRequest request;

  private Data(DataRequest.Source source, ReadOptions options) {
    request = new DataRequest(source, options);
  }

  /**
   * A file of any supported format, or a folder of parts, on the local disk or at any Hadoop path
   * with its scheme. {@code table:NAME} is a catalog table.
   */
  public static Data fromFile(String path) {
    return new Data(new DataRequest.File(path), ReadOptions.DETECT);
  }

  /** A DataFrame. Its session runs the replications, unless {@link Spscore#on} names another. */
  public static Data of(Dataset<Row> frame) {
    return new Data(new DataRequest.Frame(frame), ReadOptions.DETECT);
  }

  /**
   * Columns by name, each a {@code double[]}, {@code int[]}, {@code long[]} or {@code String[]}.
   * NaN and null are missing. No Spark session is needed.
   */
  public static Data fromColumns(Map<String, ?> columns) {
    return new Data(new DataRequest.Columns(ArrayTable.of(columns)), ReadOptions.DETECT);
  }

  /** The encoding of a text file that is not UTF-8 and has no byte-order mark. */
  public Data withEncoding(String encoding) {
    return new Data(request.source(), request.options().withEncoding(encoding));
  }

  /** A point or a comma, for a file whose numbers leave that open. */
  public Data withDecimalMark(char mark) {
    return new Data(request.source(), request.options().withDecimalMark(mark));
  }

  /** The sheet of a workbook, the layer of a GeoPackage, or the file in an archive. */
  public Data withSheet(String sheet) {
    return new Data(request.source(), request.options().withSheet(sheet));
  }

  DataRequest request() {
    return request;
  }
}
