package dev.spscore.io.text;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.ZipArchive;
import dev.spscore.io.gis.DbaseFile;
import dev.spscore.io.gis.GeoJsonFile;
import dev.spscore.io.gis.GeoPackage;
import dev.spscore.io.gis.Shapefile;
import dev.spscore.io.stata.StataFile;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a data file of any supported kind, known by its content and name. */
public final class Tables {
  private Tables() {}

  /** Reads the table in a file, a folder or an archive. */
  public static Table read(InputFile given, Wanted wanted, Notes notes) {
    return read(given, Members.of(given, notes), wanted, notes);
  }

  /** Reads the table from the files that {@link Members#of} found in {@code given}. */
  public static Table read(InputFile given, List<InputFile> members, Wanted wanted, Notes notes) {
    if (isInParts(given, members)) {
      return new Parts(given, members, wanted).read(notes);
    }
    InputFile file = members.get(0);
    if (!hasNamedColumns(file)) {
      return rows(file, wanted, notes).table(notes);
    }
    if (GeoPackage.is(file.signature())) {
      return GeoPackage.read(file, wanted, notes);
    }
    return switch (file.extension()) {
      case "dbf" -> new DbaseFile(file).read(wanted, notes).table();
      case "shp" -> Shapefile.read(file, wanted, notes);
      case "geojson", "json" -> GeoJsonFile.read(file, wanted, notes);
      default -> StataFile.read(file, wanted, notes);
    };
  }

  /**
   * The layout of each file of the input, if all are delimited text that can be split at any line.
   */
  public static Optional<Map<InputFile, TextLayout>> layouts(
      InputFile given, Wanted wanted, Notes notes) {
    List<InputFile> members = Members.of(given, notes);
    for (InputFile file : members) {
      boolean unpacked = file.storage().equals(given.storage());
      if (!unpacked || hasNamedColumns(file) || ZipArchive.is(file) || !file.splitsAtLineEnds()) {
        return Optional.empty();
      }
    }
    return new Parts(given, members, wanted).layouts(notes);
  }

  public static boolean isInParts(InputFile given, List<InputFile> members) {
    return members.size() > 1
        || members.get(0).path().substring(given.path().length()).matches(".*=.*/.*\\.csv(\\.gz)?");
  }

  /** Whether the file's format says what its columns are, as text and sheets do not. */
  public static boolean hasNamedColumns(InputFile file) {
    String signature = file.signature();
    return !ZipArchive.is(file)
        && (GeoPackage.is(signature)
            || StataFile.is(signature)
            || file.extension().matches("dbf|shp|geojson|json"));
  }

  /** The cells of a workbook or of delimited text. */
  public static Rows rows(InputFile file, Wanted wanted, Notes notes) {
    return ZipArchive.is(file) ? new Workbook(file, wanted, notes) : new Delimited(file, wanted);
  }
}
