package dev.spscore.io.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.Storage;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.sqlite.SQLiteConfig;

/** Reads a layer of a GeoPackage, or a table of any SQLite database. */
final class GeoPackage {
  /** The length of the envelope before a shape, by the code in its flags. */
  private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

  private final InputFile file;
  private final Connection database;

  /** A layer's column of shapes, and their unit. */
  private record Shapes(String column, MapUnit unit) {}

  private GeoPackage(InputFile file, Connection database) {
    this.file = file;
    this.database = database;
  }

  static boolean is(String signature) {
    return signature.startsWith("SQLite format 3");
  }

  // SQLite needs a local file and may write beside it, so it gets a copy.
  static Table read(InputFile file, Wanted wanted, Notes notes) {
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

  private List<List<String>> query(String sql, String... arguments) throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      List<List<String>> rows = new ArrayList<>();
      try (ResultSet result = statement.executeQuery()) {
        while (result.next()) {
          List<String> row = new ArrayList<>();
          for (int j = 1; j <= result.getMetaData().getColumnCount(); j++) {
            row.add(requireNonNullElse(result.getString(j), ""));
          }
          rows.add(row);
        }
      }
      return rows;
    }
  }

  private List<String> list(String sql, String... arguments) throws SQLException {
    return Lists.map(query(sql, arguments), row -> row.get(0));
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
      // A system with heights is "undefined" in the first version of well-known text.
      boolean newer =
          list("select name from pragma_table_info('gpkg_spatial_ref_sys')")
              .contains("definition_12_063");
      for (List<String> row :
          query(
              "select table_name, column_name, %s from gpkg_geometry_columns left join gpkg_spatial_ref_sys using (srs_id)"
                  .formatted(
                      newer
                          ? "iif(definition = 'undefined', definition_12_063, definition)"
                          : "definition"))) {
        shapes.put(row.get(0), new Shapes(row.get(1), MapUnit.ofText(row.get(2))));
      }
    }
    for (String layer : Lists.filter(layers, stored::contains)) {
      columns.put(layer, list("select name from pragma_table_info(?)", layer));
    }
    String layer =
        Choice.among(
            file,
            "layer",
            List.copyOf(columns.keySet()),
            name -> name,
            name ->
                requireNonNull(columns.get(name)).stream().filter(wanted::seeks).count()
                    + (shapes.containsKey(name) && wanted.seeks(Table.GEOMETRY) ? 1 : 0),
            notes);
    List<String> keys =
        layers.equals(stored)
            ? List.of()
            : list("select name from pragma_table_info(?) where pk > 0", layer);
    // As in a GIS, the key and the shapes are not among the attributes that a formula's dot stands
    // for.
    Shapes own = shapes.getOrDefault(layer, new Shapes("", MapUnit.UNKNOWN));
    List<String> names =
        Lists.filter(
            requireNonNull(columns.get(layer)),
            name ->
                !name.equalsIgnoreCase(own.column())
                    && (wanted.named(name) || !keys.contains(name)));
    Table table = attributes(layer, names, wanted);
    String shapesName = wanted.named(own.column()) ? own.column() : Table.GEOMETRY;
    return own.column().isEmpty() || !wanted.named(shapesName)
        ? table
        : table.with(shapesName, shapes(layer, own));
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  // An index could give one column in another order than the rest.
  private static String select(String layer, Stream<String> columns) {
    return "select %s from %s not indexed"
        .formatted(
            Stream.concat(columns.map(GeoPackage::quoted), Stream.of("1"))
                .collect(Collectors.joining(", ")),
            quoted(layer));
  }

  private Table attributes(String layer, List<String> names, Wanted wanted) throws SQLException {
    int[] positions = Indices.where(names.size(), j -> wanted.includes(names.get(j)));
    Map<Integer, Column> columns = new HashMap<>();
    TextColumn[] texts = new TextColumn[positions.length];
    for (int c = 0; c < positions.length; c++) {
      texts[c] = TextColumn.typed(file.options().markOr('.'));
      columns.put(positions[c], texts[c]);
    }
    int rows = 0;
    try (Statement statement = database.createStatement();
        ResultSet result =
            statement.executeQuery(select(layer, Arrays.stream(positions).mapToObj(names::get)))) {
      for (; result.next(); rows++) {
        for (int c = 0; c < texts.length; c++) {
          Object value = result.getObject(c + 1);
          texts[c].add(
              value instanceof Double number
                  ? Text.exact(number)
                  : value instanceof byte[] bytes
                      ? HexFormat.of().formatHex(bytes)
                      : Objects.toString(value, ""),
              value instanceof Number);
        }
      }
    }
    if (rows == 0) {
      throw file.fault("the layer " + Text.quote(layer) + " has no rows.");
    }
    return Table.numbered(file, "feature", names, columns, rows);
  }

  private GeometryColumn shapes(String layer, Shapes column) throws SQLException {
    List<Geometry> shapes = new ArrayList<>();
    try (Statement statement = database.createStatement();
        ResultSet result = statement.executeQuery(select(layer, Stream.of(column.column())))) {
      while (result.next()) {
        byte[] blob = result.getBytes(1);
        shapes.add(
            blob == null
                ? GeometryColumn.FACTORY.createPolygon()
                : GeometryColumn.fromBinary(
                    Arrays.copyOfRange(blob, 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7], blob.length)));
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
