package dev.spscore.api;

import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.ArrayTable;
import dev.spscore.request.DataRequest;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A table of observations: a file, a DataFrame or arrays. Immutable; nothing is read until a call.
 */
public final class Data {
  private final DataRequest request;

  private Data(DataRequest request) {
    this.request = request;
  }

  /**
   * A file of any supported format, or a folder of parts, on the local disk or at any Hadoop path
   * with its scheme. {@code table:NAME} is a catalog table.
   */
  public static Data fromFile(String path) {
    return new Data(new DataRequest(new DataRequest.File(path), ReadOptions.DETECT));
  }

  /** A DataFrame. Its session runs the replications, unless {@link Spscore#on} names another. */
  public static Data of(Dataset<Row> frame) {
    return new Data(new DataRequest(new DataRequest.Frame(frame), ReadOptions.DETECT));
  }

  /**
   * Columns by name, each a {@code double[]}, {@code int[]}, {@code long[]} or {@code String[]}.
   * NaN and null are missing. No Spark session is needed.
   */
  public static Data fromColumns(Map<String, ?> columns) {
    return new Data(
        new DataRequest(new DataRequest.Columns(ArrayTable.of(columns)), ReadOptions.DETECT));
  }

  /** The encoding of a text file that is not UTF-8 and has no byte-order mark. */
  public Data withEncoding(String encoding) {
    return with(request.options().withEncoding(encoding));
  }

  /** The decimal mark, a point or a comma, for a file whose numbers do not show which it uses. */
  public Data withDecimalMark(char mark) {
    return with(request.options().withDecimalMark(mark));
  }

  /** The sheet of a workbook, the layer of a GeoPackage, or the file in an archive. */
  public Data withSheet(String sheet) {
    return with(request.options().withSheet(sheet));
  }

  /**
   * Lets {@code geometry} stand for a GeoParquet file's primary column, even if another column is
   * named {@code geometry}.
   */
  public Data withPrimaryShapes() {
    return with(request.options().withPrimaryShapes());
  }

  /**
   * Codes that stand for a missing value, such as {@code -999} or {@code None}. Written as {@code
   * age=99}, a code applies to that column alone.
   */
  public Data withMissing(String... codes) {
    return new Data(new DataRequest(request.source(), request.options(), List.of(codes)));
  }

  private Data with(ReadOptions options) {
    return new Data(new DataRequest(request.source(), options, request.missing()));
  }

  DataRequest request() {
    return request;
  }
}
