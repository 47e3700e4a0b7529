package dev.spscore.io.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.Json;
import dev.spscore.io.Notes;
import dev.spscore.support.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** Reads a GeoJSON feature collection, one feature at a time. */
final class GeoJsonFile {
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

  static Table read(InputFile file, Wanted wanted, Notes notes) {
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
        new Table(
            file.path(),
            List.copyOf(positions.keySet()),
            new HashMap<>(columns),
            rows,
            Table.numbered("feature"),
            true);
    return wanted.named(Table.GEOMETRY)
        ? table.with(Table.GEOMETRY, new GeometryColumn(shapes, inDegrees()))
        : table;
  }

  /** The standard says that they are, but some programs write projected coordinates. */
  private boolean inDegrees() {
    return shapes.stream()
        .map(Geometry::getEnvelopeInternal)
        .allMatch(
            box ->
                box.getMinY() >= -90.1
                    && box.getMaxY() <= 90.1
                    && box.getMinX() >= -360
                    && box.getMaxX() <= 360);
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
                ? shape(geometry)
                : GeometryColumn.FACTORY.createPolygon());
      } catch (IllegalArgumentException e) {
        throw new InputException(
            file.path()
                + ", feature "
                + (rows + 1)
                + ": a ring is not closed, or has too few points.",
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

  private Geometry shape(Map<?, ?> geometry) {
    Object coordinates = geometry.get("coordinates");
    return switch (String.valueOf(geometry.get("type"))) {
      case "Point" -> GeometryColumn.FACTORY.createPoint(point(coordinates));
      case "MultiPoint" ->
          GeometryColumn.FACTORY.createMultiPointFromCoords(
              list(coordinates).stream().map(this::point).toArray(Coordinate[]::new));
      case "Polygon" -> polygon(coordinates);
      case "MultiPolygon" ->
          GeometryColumn.FACTORY.createMultiPolygon(
              list(coordinates).stream().map(this::polygon).toArray(Polygon[]::new));
      default -> throw damaged();
    };
  }

  private Polygon polygon(@Nullable Object rings) {
    LinearRing[] all =
        list(rings).stream()
            .map(
                ring ->
                    GeometryColumn.FACTORY.createLinearRing(
                        list(ring).stream().map(this::point).toArray(Coordinate[]::new)))
            .toArray(LinearRing[]::new);
    return all.length == 0
        ? GeometryColumn.FACTORY.createPolygon()
        : GeometryColumn.FACTORY.createPolygon(all[0], Arrays.copyOfRange(all, 1, all.length));
  }

  private Coordinate point(@Nullable Object position) {
    List<?> numbers = list(position);
    if (numbers.size() >= 2
        && numbers.get(0) instanceof Number x
        && numbers.get(1) instanceof Number y) {
      return new Coordinate(x.doubleValue(), y.doubleValue());
    }
    throw damaged();
  }

  private List<?> list(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items;
    }
    throw damaged();
  }

  private InputException damaged() {
    return new InputException(
        file.path()
            + ", feature "
            + (rows + 1)
            + ": this is not a valid Point, Polygon or MultiPolygon feature.");
  }
}
