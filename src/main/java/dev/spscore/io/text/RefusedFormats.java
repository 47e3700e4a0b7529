package dev.spscore.io.text;

import dev.spscore.io.InputFile;
import java.util.List;
import java.util.regex.Pattern;

/** Names the formats that cannot be read, each with a way out. */
final class RefusedFormats {
  private static final String MAP =
      "Export it as a GeoPackage, which keeps the shapes: ogr2ogr new.gpkg FILE, or Save Features As in QGIS.";
  private static final String TABLE = "Save it as CSV, Parquet or Stata's dta.";
  private static final String SHEET = "Save it as xlsx or CSV.";
  private static final String PACKED = "Unpack it, or pack it with zip or gzip.";
  private static final String R =
      "In R, save it with write.csv, with sf::st_write(x, \"new.gpkg\") to keep shapes, or with spdep::write.nb.gal for neighbours.";

  /**
   * A format that is known by how a file starts, or by its extension; either pattern may be empty.
   */
  private record Format(String start, String extensions, String kind, String advice) {
    boolean matches(String signature, String extension) {
      return (!start.isEmpty()
              && Pattern.compile(start, Pattern.DOTALL).matcher(signature).lookingAt())
          || (!extensions.isEmpty() && extension.matches(extensions));
    }
  }

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "\\xd0\\xcf\\x11\\xe0",
              "",
              "an old Excel workbook (xls), or one with a password",
              SHEET),
          new Format("", "ods|xlsb|numbers", "a spreadsheet other than xlsx", SHEET),
          new Format("\\$FL[23]", "", "an SPSS data set", TABLE),
          new Format(
              "\\x00{12}\\xc2\\xea\\x81\\x60|HEADER RECORD\\*{7}",
              "sas7bdat", "a SAS data set", TABLE),
          new Format("RD[XAB]\\d\\n|X\\n\\x00\\x00\\x00", "rds|rdata|rda", "an R data file", R),
          new Format(
              "ARROW1|FEA1",
              "",
              "an Arrow or Feather file",
              "Save it as Parquet, which keeps any shapes."),
          new Format(
              "Obj\\x01",
              "orc",
              "an Avro or ORC file",
              "Read it with Spark and pass the DataFrame, or save it as Parquet."),
          new Format(
              "\\x89HDF|MATLAB \\d|\\x93NUMPY|\\x80[\\x02-\\x05]",
              "npz",
              "an HDF5, MATLAB, NumPy or pickle file",
              "Save a table as CSV, and a matrix as Matrix Market."),
          new Format("fgb\\x03", "", "a FlatGeobuf file", MAP),
          new Format("", "kml|kmz|gml", "a KML or GML map", MAP),
          new Format("(?i)!table\\s|version \\d+\\s+charset", "", "a MapInfo map", MAP),
          new Format("\\s*\\{\\s*\"type\"\\s*:\\s*\"Topology\"", "topojson", "a TopoJSON map", MAP),
          new Format("", "gdb|gdbtable|mdb", "an Esri geodatabase", MAP),
          new Format(
              "7z\\xbc\\xaf|Rar!\\x1a|\\xfd7zXZ|BZh\\d1AY|\\x28\\xb5\\x2f\\xfd|.{257}ustar[\\x00 ]",
              "",
              "a 7z, rar, xz, bzip2, zstd or tar archive",
              PACKED),
          new Format(
              "PAR1",
              "",
              "a Parquet file inside an archive or among other parts",
              "Give its own path."));

  private RefusedFormats() {}

  /**
   * Refuses a file in one of the listed formats. The signature is its first bytes, or empty for a
   * folder.
   */
  static void check(InputFile file, String signature) {
    for (Format format : FORMATS) {
      if (format.matches(signature, file.extension())) {
        throw file.fault("this is " + format.kind() + ", which cannot be read. " + format.advice());
      }
    }
  }
}
