package dev.spscore.io.gis;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Json;
import dev.spscore.io.Notes;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.MapUnit;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.TextColumn;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Reads a GeoJSON feature collection, one feature at a time. */
public final class GeoJsonFile {
  private final InputFile file;
  private final Wanted wanted;
  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final Map<Integer, TextColumn> columns = new HashMap<>();
  private final List<Geometry> shapes = new ArrayList<>();
  private int rows;

  private GeoJsonFile(InputFile file, Wanted wanted) {
    this.file = file;
    this.wanted = wanted;
  }

  public static Table read(InputFile file, Wanted wanted, Notes notes) {
    return Json.read(file, notes, parser -> new GeoJsonFile(file, wanted).collection(parser));
  }

  private Table collection(JsonParser parser) throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          add(Json.value(parser));
        }
      } else {
        parser.skipChildren();
      }
    }
    if (rows == 0) {
      throw file.fault("this is not a GeoJSON feature collection, or it has no features.");
    }
    columns.values().forEach(this::pad);
    Table table =
        Table.numbered(
            file, "feature", List.copyOf(positions.keySet()), new HashMap<>(columns), rows);
    MapUnit unit =
        shapes.stream().allMatch(GeoJsonFile::inDegrees) ? MapUnit.DEGREE : MapUnit.UNKNOWN;
    return wanted.named(Table.GEOMETRY)
        ? table.with(Table.GEOMETRY, new GeometryColumn(shapes, unit))
        : table;
  }

  /**
   * Whether a shape's coordinates could be degrees. The standard says that they are, but some
   * programs write projected coordinates.
   */
  private static boolean inDegrees(Geometry shape) {
    Envelope box = shape.getEnvelopeInternal();
    return box.getMinY() >= -90.1
        && box.getMaxY() <= 90.1
        && box.getMinX() >= -360
        && box.getMaxX() <= 360;
  }

  private void pad(TextColumn column) {
    while (column.size() < rows) {
      column.add("");
    }
  }

  private void add(@Nullable Object item) {
    if (!(item instanceof Map<?, ?> feature)) {
      throw damaged();
    }
    Map<?, ?> properties = feature.get("properties") instanceof Map<?, ?> given ? given : Map.of();
    properties.forEach((name, value) -> set(name.toString(), value));
    Object id = feature.get("id");
    if (id != null
        && properties.keySet().stream().noneMatch(name -> name.toString().equalsIgnoreCase("id"))) {
      set("id", id);
    }
    if (wanted.named(Table.GEOMETRY)) {
      try {
        shapes.add(
            feature.get("geometry") instanceof Map<?, ?> geometry
                ? NestedShapes.of(String.valueOf(geometry.get("type")), geometry.get("coordinates"))
                : GeometryColumn.FACTORY.createPolygon());
      } catch (NestedShapes.Malformed e) {
        throw damaged();
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "%s, feature %s: a ring is not closed, or has too few points."
                .formatted(file.path(), rows + 1),
            e);
      }
    }
    rows++;
  }

  private void set(String name, Object value) {
    int position = positions.computeIfAbsent(name, key -> positions.size());
    if (wanted.includes(name)) {
      TextColumn column =
          columns.computeIfAbsent(position, key -> TextColumn.typed(file.options().markOr('.')));
      pad(column);
      column.add(
          value instanceof Double number ? Text.exact(number) : value.toString(),
          value instanceof Number);
    }
  }

  private InputException damaged() {
    return new InputException(
        "%s, feature %s: this is not a valid Point, Polygon or MultiPolygon feature."
            .formatted(file.path(), rows + 1));
  }
}
