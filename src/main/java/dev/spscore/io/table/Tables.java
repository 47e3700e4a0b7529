package dev.spscore.io.table;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import java.util.Map;

/** Reads a data file of any supported kind, known by its content and name. */
public final class Tables {
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0",
          "an old Excel workbook (xls)",
          "<stata_dta>",
          "a Stata data set",
          "$FL2",
          "an SPSS data set",
          "RDX",
          "an R data file",
          "SQLite format",
          "a GeoPackage or SQLite database");

  private Tables() {}

  public static boolean isWorkbook(InputFile file) {
    return file.signature().startsWith("PK\3\4");
  }

  public static Table read(InputFile file, Wanted wanted, Notes notes) {
    String signature = file.signature();
    UNSUPPORTED.forEach(
        (start, kind) -> {
          if (signature.startsWith(start)) {
            throw file.fault("this is " + kind + ", which cannot be read. Save it as CSV or xlsx.");
          }
        });
    if (isWorkbook(file)) {
      return Workbook.read(file, wanted, notes);
    }
    return switch (file.extension()) {
      case "dbf" -> DbaseFile.read(file, wanted, notes).table();
      case "shp" -> Shapefile.read(file, wanted, notes);
      case "geojson", "json" -> GeoJsonFile.read(file, wanted, notes);
      default -> new Delimited(file, wanted).table(wanted, notes);
    };
  }
}
