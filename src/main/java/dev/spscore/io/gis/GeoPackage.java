package dev.spscore.io.gis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.io.CsvText;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.Storage;
import dev.spscore.io.table.Choice;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.MapUnit;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.sqlite.SQLiteConfig;

/** Reads a layer of a GeoPackage, or a table of any SQLite database. */
public final class GeoPackage {
  /** The length in bytes of the envelope before a shape, by the code in the shape's flags. */
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

  private final InputFile file;
  private final Connection database;

  /** A layer's column of shapes, and their unit. */
  private record Shapes(String column, MapUnit unit) {}

  @FunctionalInterface
  private interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  private GeoPackage(InputFile file, Connection database) {
    this.file = file;
    this.database = database;
  }

  public static boolean is(String signature) {
    return signature.startsWith("SQLite format 3");
  }

  // SQLite needs a local file and may write beside it, so it gets a copy.
  public static Table read(InputFile file, Wanted wanted, Notes notes) {
    try {
      Path folder = Files.createTempDirectory("spscore");
      try {
        Path copy = folder.resolve("copy.gpkg");
        file.readBytes(in -> Files.copy(in, copy));
        // While a GIS has the file open, its latest edits are in this log.
        InputFile log = file.at(file.path() + "-wal");
        if (log.storage().exists(log.path())) {
          log.readBytes(in -> Files.copy(in, folder.resolve("copy.gpkg-wal")));
        }
        try (Connection database = new SQLiteConfig().createConnection("jdbc:sqlite:" + copy)) {
          return new GeoPackage(file, database).table(wanted, notes);
        }
      } finally {
        org.apache.commons.io.FileUtils.deleteQuietly(folder.toFile());
      }
    } catch (SQLException e) {
      String reason = String.valueOf(e.getMessage()).replaceAll("\\s+", " ");
      throw file.fault("this is not a readable GeoPackage or SQLite database: " + reason, e);
    } catch (IOException e) {
      throw Storage.failure("read", file.path(), e);
    }
  }

  /** Gives the reader each row of the result, and returns their number. */
  private int query(String sql, RowReader reader, String... arguments) throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      int rows = 0;
      for (ResultSet result = statement.executeQuery(); result.next(); rows++) {
        reader.read(result);
      }
      return rows;
    }
  }

  private static String text(ResultSet row, int column) throws SQLException {
    return requireNonNullElse(row.getString(column), "");
  }

  private List<String> list(String sql, String... arguments) throws SQLException {
    List<String> all = new ArrayList<>();
    query(sql, row -> all.add(text(row, 1)), arguments);
    return all;
  }

  private Table table(Wanted wanted, Notes notes) throws SQLException {
    // Only stored tables are read, since a view can run without end.
    List<String> stored =
        list(
            "select name from pragma_table_list where schema = 'main' and type = 'table' and name not like 'sqlite%' order by name");
    List<String> layers =
        stored.contains("gpkg_contents")
            ? list(
                "select table_name from gpkg_contents where data_type in ('features', 'attributes', 'aspatial') order by rowid")
            : stored;
    Map<String, List<String>> columns = new LinkedHashMap<>();
    Map<String, Shapes> shapes = new HashMap<>();
    if (stored.containsAll(List.of("gpkg_geometry_columns", "gpkg_spatial_ref_sys"))) {
      // A coordinate system with heights is "undefined" in the first version of well-known text.
      boolean newer =
          list("select name from pragma_table_info('gpkg_spatial_ref_sys')")
              .contains("definition_12_063");
      String system =
          newer ? "iif(definition = 'undefined', definition_12_063, definition)" : "definition";
      query(
          "select table_name, column_name, %s from gpkg_geometry_columns left join gpkg_spatial_ref_sys using (srs_id)"
              .formatted(system),
          row -> shapes.put(text(row, 1), new Shapes(text(row, 2), MapUnit.ofText(text(row, 3)))));
    }
    for (String layer : Lists.filter(layers, stored::contains)) {
      columns.put(layer, list("select name from pragma_table_info(?)", layer));
    }
    Function<String, Long> score =
        name ->
            requireNonNull(columns.get(name)).stream().filter(wanted::seeks).count()
                + (shapes.containsKey(name) && wanted.seeks(Table.GEOMETRY) ? 1 : 0);
    String layer =
        Choice.among(file, "layer", List.copyOf(columns.keySet()), name -> name, score, notes);
    List<String> keys =
        layers.equals(stored)
            ? List.of()
            : list("select name from pragma_table_info(?) where pk > 0", layer);
    // As in a GIS, the key and the shapes are not among the attributes that a formula's dot stands
    // for.
    Shapes own = shapes.getOrDefault(layer, new Shapes("", MapUnit.UNKNOWN));
    List<String> names = new ArrayList<>(requireNonNull(columns.get(layer)));
    names.removeIf(
        name ->
            name.equalsIgnoreCase(own.column()) || (keys.contains(name) && !wanted.named(name)));
    Table table = attributes(layer, names, wanted);
    String shapesName = wanted.named(own.column()) ? own.column() : Table.GEOMETRY;
    return own.column().isEmpty() || !wanted.named(shapesName)
        ? table
        : table.with(shapesName, shapes(layer, own));
  }

  // The query avoids indexes, since an index could give one column in another order than the rest.
  private static String select(String layer, List<String> columns) {
    List<String> all = Lists.concat(Lists.map(columns, CsvText::quoted), List.of("1"));
    return "select %s from %s not indexed".formatted(String.join(", ", all), CsvText.quoted(layer));
  }

  private Table attributes(String layer, List<String> names, Wanted wanted) throws SQLException {
    int[] positions = Indices.where(names.size(), j -> wanted.includes(names.get(j)));
    Map<Integer, Column> columns = new HashMap<>();
    TextColumn[] texts = new TextColumn[positions.length];
    for (int c = 0; c < positions.length; c++) {
      texts[c] = TextColumn.typed(file.options().markOr('.'));
      columns.put(positions[c], texts[c]);
    }
    RowReader reader =
        row -> {
          for (int c = 0; c < texts.length; c++) {
            Object value = row.getObject(c + 1);
            texts[c].add(cell(value), value instanceof Number);
          }
        };
    int rows = query(select(layer, Lists.of(positions, names::get)), reader);
    if (rows == 0) {
      throw file.fault("the layer " + Text.quote(layer) + " has no rows.");
    }
    return Table.numbered(file, "feature", names, columns, rows);
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value instanceof Double number ? Text.exact(number) : Objects.toString(value, "");
  }

  private static Geometry shape(byte @Nullable [] blob) throws ParseException {
    if (blob == null) {
      return GeometryColumn.FACTORY.createPolygon();
    }
    int start = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
    return GeometryColumn.fromBinary(Arrays.copyOfRange(blob, start, blob.length));
  }

  private GeometryColumn shapes(String layer, Shapes column) throws SQLException {
    List<Geometry> shapes = new ArrayList<>();
    try (Statement statement = database.createStatement();
        ResultSet result = statement.executeQuery(select(layer, List.of(column.column())))) {
      while (result.next()) {
        shapes.add(shape(result.getBytes(1)));
      }
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      throw new InputException(
          "%s, feature %s: the shape is damaged, or has curves. To straighten curves: ogr2ogr -nlt CONVERT_TO_LINEAR new.gpkg old.gpkg"
              .formatted(file.path(), shapes.size() + 1),
          e);
    }
    return new GeometryColumn(shapes, column.unit());
  }
}
