package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Data;
import dev.spscore.support.Text;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name the data. */
final class DataOptions {
  enum Decimal {
    POINT,
    COMMA;

    char mark() {
      return this == POINT ? '.' : ',';
    }
  }

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description =
          "CSV, xlsx, dta, dbf, shapefile, GeoPackage, GeoJSON, Parquet, a zip, a folder, or table:NAME.")
  @Nullable String path;

  @Option(
      names = "--id",
      paramLabel = "COL",
      description = "The column of ids, on which data and weights are joined.")
  @Nullable String id;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The files' encoding, if not UTF-8, UTF-16 or Windows-1252.")
  @Nullable String encoding;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma, where the numbers leave it open.")
  @Nullable Decimal decimal;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, layer of a GeoPackage, or file in a zip.")
  @Nullable String sheet;

  /** Data that a notebook passed in the place of a file. */
  @Nullable Data given;

  Optional<Data> data() {
    if (given != null && path != null) {
      throw new InputException("Give either a DataFrame or the option data, not both.");
    }
    return path == null
        ? Optional.ofNullable(given)
        : Optional.of(read(path)).map(file -> sheet == null ? file : file.withSheet(sheet));
  }

  Data read(String file) {
    Data read = encoding == null ? Data.fromFile(file) : Data.fromFile(file).withEncoding(encoding);
    return decimal == null ? read : read.withDecimalMark(decimal.mark());
  }

  /** Whether the file is of a kind that has shapes beside its columns. */
  boolean holdsShapes() {
    return path != null && Text.lower(path).matches(".*\\.(shp|geojson|gpkg|zip)");
  }
}
