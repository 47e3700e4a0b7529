package dev.spscore.cli;

import dev.spscore.InputException;
import dev.spscore.api.Data;
import dev.spscore.support.Heap;
import dev.spscore.support.Text;
import java.io.File;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name the data. */
final class DataOptions {
  /**
   * A file's shapes are read for a map only if the heap is this many times the file's size. They
   * take up to ten times that size, and must leave the tests their room.
   */
  private static final int HEAP_FOR_EACH_BYTE = 100;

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

  @Option(
      names = "--missing",
      paramLabel = "CODE",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Codes for a missing value, such as -999,None. COL=CODE is for one column.")
  String[] missing = {};

  /** Data that a notebook passed in the place of a file. */
  @Nullable Data given;

  private final BooleanSupplier shapesNamed;

  /**
   * Takes a supplier that tells, once the flags are read, whether they name the column of shapes.
   */
  DataOptions(BooleanSupplier shapesNamed) {
    this.shapesNamed = shapesNamed;
  }

  Optional<Data> data() {
    if (given != null && path != null) {
      throw new InputException("Give either a DataFrame or the option data, not both.");
    }
    Optional<Data> data =
        path == null
            ? Optional.ofNullable(given)
            : Optional.of(read(path)).map(file -> sheet == null ? file : file.withSheet(sheet));
    return data.map(table -> table.withMissing(missing));
  }

  Data read(String file) {
    Data read =
        shapesNamed.getAsBoolean() ? Data.fromFile(file) : Data.fromFile(file).withPrimaryShapes();
    read = encoding == null ? read : read.withEncoding(encoding);
    return decimal == null ? read : read.withDecimalMark(decimal.mark());
  }

  /** Whether the file has shapes beside its columns, and few enough to read for a map alone. */
  boolean holdsShapes() {
    String name = path == null ? "" : Text.lower(path);
    if (path == null
        || !name.matches(".*\\.(shp|geojson|gpkg|zip)")
        || new File(path).length() > Heap.limit() / HEAP_FOR_EACH_BYTE) {
      return false;
    }
    if (!name.endsWith(".zip")) {
      return true;
    }
    try (ZipFile zip = new ZipFile(path)) {
      return zip.stream().anyMatch(entry -> Text.lower(entry.getName()).endsWith(".shp"));
    } catch (IOException | IllegalArgumentException unreadable) {
      // The data's own reader reports what is wrong with the archive.
      return false;
    }
  }
}
