package dev.spscore.io.gis;

import static dev.spscore.io.table.GeometryColumn.FACTORY;

import dev.spscore.io.InputFile;
import dev.spscore.io.Notes;
import dev.spscore.io.table.Column;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.MapUnit;
import dev.spscore.io.table.Table;
import dev.spscore.io.table.Wanted;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;

/** Reads the points or polygons of an ESRI shapefile, with the attributes in the dbf beside it. */
public final class Shapefile {
  private static final int FILE_CODE = 9994;
  private static final int HEADER_BYTES = 100;
  private static final int BOX_BYTES = 32;

  private Shapefile() {}

  public static Table read(InputFile file, Wanted wanted, Notes notes) {
    InputFile attributes = file.sibling("dbf").orElse(null);
    if (attributes == null) {
      throw file.fault("the dbf file of the same name, which holds the columns, is not beside it.");
    }
    DbaseFile.Contents contents = new DbaseFile(attributes).read(wanted, notes);
    if (!wanted.named(Table.GEOMETRY)) {
      return contents.table();
    }
    List<Geometry> shapes = shapes(file);
    if (shapes.size() != contents.recordCount()) {
      throw file.fault(
          "it has %s, but %s has %s."
              .formatted(
                  Text.count(shapes.size(), "shape"),
                  attributes.path(),
                  Text.count(contents.recordCount(), "record")));
    }
    MapUnit unit =
        file.sibling("prj").map(prj -> MapUnit.ofText(prj.start(1 << 16))).orElse(MapUnit.UNKNOWN);
    Column column = new GeometryColumn(Lists.of(contents.records(), shapes::get), unit);
    return contents.table().with(Table.GEOMETRY, column);
  }

  private static List<Geometry> shapes(InputFile file) {
    ByteBuffer bytes = ByteBuffer.wrap(file.readBytes(InputStream::readAllBytes));
    if (bytes.remaining() < HEADER_BYTES || bytes.getInt() != FILE_CODE) {
      throw file.fault("this is not a shapefile.");
    }
    List<Geometry> shapes = new ArrayList<>();
    try {
      for (int at = HEADER_BYTES; at < bytes.limit(); ) {
        int length = 2 * bytes.getInt(at + 4);
        shapes.add(shape(file, bytes.slice(at + 8, length).order(ByteOrder.LITTLE_ENDIAN)));
        at += 8 + length;
      }
    } catch (IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException e) {
      throw file.fault("shape " + (shapes.size() + 1) + " is damaged or cut short.", e);
    }
    return shapes;
  }

  // The types with heights or measures start as the flat ones do, and are numbered 10 or 20 higher.
  private static Geometry shape(InputFile file, ByteBuffer record) {
    int type = record.getInt();
    return switch (type) {
      case 0 -> FACTORY.createPolygon();
      case 1, 11, 21 -> FACTORY.createPoint(point(record));
      case 5, 15, 25 -> polygons(rings(record.position(record.position() + BOX_BYTES)));
      default ->
          throw file.fault(
              "it holds shapes of type " + type + "; only points and polygons can be read.");
    };
  }

  private static Coordinate point(ByteBuffer record) {
    return new Coordinate(record.getDouble(), record.getDouble());
  }

  private static List<LinearRing> rings(ByteBuffer record) {
    int parts = record.getInt();
    int points = record.getInt();
    if (parts < 0 || points < 0 || 4L * parts + 16L * points > record.remaining()) {
      throw new BufferUnderflowException();
    }
    int[] starts = Indices.of(parts + 1, part -> part < parts ? record.getInt() : points);
    List<Coordinate> all = Lists.of(points, i -> point(record));
    List<LinearRing> rings = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      List<Coordinate> ring = all.subList(starts[part], starts[part + 1]);
      rings.add(FACTORY.createLinearRing(ring.toArray(Coordinate[]::new)));
    }
    return Lists.filter(rings, ring -> !ring.isEmpty());
  }

  // Outer rings run clockwise. A counter-clockwise ring inside none of them is taken as outer too.
  private static Geometry polygons(List<LinearRing> rings) {
    List<List<LinearRing>> parts = new ArrayList<>();
    List<LinearRing> holes = new ArrayList<>();
    for (LinearRing ring : rings) {
      if (Orientation.isCCW(ring.getCoordinates())) {
        holes.add(ring);
      } else {
        parts.add(new ArrayList<>(List.of(ring)));
      }
    }
    for (LinearRing ring : holes) {
      parts.stream()
          .filter(
              part ->
                  part.get(0).getEnvelopeInternal().covers(ring.getEnvelopeInternal())
                      && PointLocation.isInRing(ring.getCoordinate(), part.get(0).getCoordinates()))
          .min(Comparator.comparingDouble(part -> part.get(0).getEnvelopeInternal().getArea()))
          .ifPresentOrElse(part -> part.add(ring), () -> parts.add(new ArrayList<>(List.of(ring))));
    }
    return NestedShapes.multiPolygon(parts);
  }
}
