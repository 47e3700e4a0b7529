package dev.spscore.io.gis;

import static java.util.Objects.requireNonNull;

import dev.spscore.InputException;
import dev.spscore.io.Json;
import dev.spscore.io.Notes;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.MapUnit;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.locationtech.jts.geom.Geometry;

/**
 * What a Parquet file's metadata say about its shapes. Spark or Python reads the file: the reader
 * applies {@code renames} and gives nested columns as JSON, and this class turns the columns into
 * shapes.
 *
 * @param renames maps the file's column names to new ones, so that the primary column is {@code
 *     geometry}
 * @param columns the columns of shapes, by the file's own names
 */
public record GeoParquet(Map<String, String> renames, Map<String, Shapes> columns) {
  public static final GeoParquet NONE = new GeoParquet(Map.of(), Map.of());
  private static final String BINARY = "WKB";

  /**
   * How a column holds its shapes. The encoding is well-known binary, or else the kind of shape
   * whose points the column nests.
   */
  public record Shapes(String encoding, MapUnit unit) {
    private static Shapes of(Object description) {
      Map<?, ?> about = description instanceof Map<?, ?> given ? given : Map.of();
      return new Shapes(
          Objects.toString(about.get("encoding"), BINARY),
          about.containsKey("crs") ? MapUnit.ofJson(about.get("crs")) : MapUnit.DEGREE);
    }

    private boolean isNested() {
      return !encoding.equalsIgnoreCase(BINARY);
    }

    private GeometryColumn read(Table table, String name) {
      if (!isNested()) {
        return new GeometryColumn(GeometryColumn.of(table, name).shapes(), unit);
      }
      Column column = table.column(name);
      try {
        return new GeometryColumn(Lists.of(table.rows(), row -> fromJson(column.text(row))), unit);
      } catch (IllegalArgumentException | UncheckedIOException e) {
        throw new InputException(
            "%s, column %s: a value is not a valid shape in the encoding %s."
                .formatted(table.source(), Text.quote(name), Text.quote(encoding)),
            e);
      }
    }

    // An empty point has NaN for its coordinates.
    private Geometry fromJson(String text) {
      return text.isEmpty() || (text.contains("NaN") && encoding.equalsIgnoreCase("point"))
          ? GeometryColumn.FACTORY.createPolygon()
          : NestedShapes.of(encoding, Json.parse("{\"shape\":" + text + "}").get("shape"));
    }
  }

  /** Parses the JSON under the metadata key {@code geo}, which is empty in a plain Parquet file. */
  public static GeoParquet of(
      String source, String metadata, ReadOptions options, Wanted wanted, Notes notes) {
    if (metadata.isEmpty()) {
      return NONE;
    }
    Map<?, ?> fields;
    try {
      // Json leaves out null members, but a null crs and an absent one differ in meaning.
      fields = Json.parse(metadata.replaceAll("\"crs\"\\s*:\\s*null", "\"crs\": false"));
    } catch (UncheckedIOException | ClassCastException damaged) {
      notes.add("The GeoParquet metadata of " + source + " cannot be read, and were not used.");
      return NONE;
    }
    Map<String, Shapes> columns = new HashMap<>();
    if (fields.get("columns") instanceof Map<?, ?> all) {
      all.forEach((name, about) -> columns.put(name.toString(), Shapes.of(about)));
    }
    String primary = Objects.toString(fields.get("primary_column"), Table.GEOMETRY);
    Optional<String> namesake =
        columns.keySet().stream().filter(Table.GEOMETRY::equalsIgnoreCase).findFirst();
    if (!wanted.named(Table.GEOMETRY)
        || wanted.named(primary)
        || (namesake.isPresent() && !options.primaryShapes())) {
      return new GeoParquet(Map.of(), columns);
    }
    notes.add(
        "The shapes are the primary column of %s, %s. Name another with --geometry."
            .formatted(source, Text.quote(primary)));
    String displaced = namesake.orElse(Table.GEOMETRY);
    return new GeoParquet(
        Map.of(primary, Table.GEOMETRY, displaced, Table.GEOMETRY + " (not primary)"), columns);
  }

  /** The columns that must come as JSON, by the file's own names. */
  public List<String> nested() {
    return Lists.filter(columns.keySet(), name -> requireNonNull(columns.get(name)).isNested());
  }

  /** The table with shapes in the columns that were asked for by name. */
  public Table withShapes(Table table, Wanted wanted) {
    Map<Integer, Column> read = new HashMap<>(table.columns());
    for (Map.Entry<String, Shapes> column : columns.entrySet()) {
      String name = renames.getOrDefault(column.getKey(), column.getKey());
      if (wanted.named(name) && table.holds(name)) {
        read.put(table.position(name), column.getValue().read(table, name));
      }
    }
    return table.withColumns(read);
  }
}
