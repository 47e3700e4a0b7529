package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.geometry.PolygonNeighbours;
import dev.spscore.io.Notes;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.Table;
import dev.spscore.io.weights.Links;
import dev.spscore.option.Contiguity;
import dev.spscore.support.Indices;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygonal;

/**
 * Neighbours by contiguity of the polygons in a column.
 *
 * @param snap the widest gap that counts as touching; null to follow the coordinates
 */
public record PolygonWeights(String column, Contiguity rule, @Nullable Double snap)
    implements WeightsSource {
  @Override
  public String describe() {
    return Names.of(rule) + " contiguity";
  }

  @Override
  public List<String> columns() {
    return List.of(column);
  }

  @Override
  public Cut build(Units units, int[] kept, Notes notes) {
    int[] place = Indices.inverse(kept, units.count());
    return ListedWeights.cut(links(units, notes), LinkOptions.DEFAULT, place, kept.length, notes);
  }

  /**
   * The links among the polygons of a table of their own, named by an id column if there is one.
   */
  public Links linksOf(Table table, @Nullable String id, Notes notes) {
    Units units = Units.of((wanted, unused) -> table, table, id);
    EstimationRows.ofCrossSection(units, new BitSet());
    Links links = links(units, notes);
    links.declareRows(units.labels(), id == null ? Links.Naming.POSITIONS : Links.Naming.IDS);
    if (id == null) {
      links.declareAttributes(table);
    }
    return links;
  }

  private Links links(Units units, Notes notes) {
    Table table = units.table();
    GeometryColumn shapes = GeometryColumn.of(table, column);
    IntPredicate usable = row -> !shapes.isMissing(row);
    units.requireSteady(usable, shapes.shapes()::get, "shape", "");
    int[] rowOfUnit = units.firstRows(usable);
    int[] located = Indices.where(units.count(), unit -> rowOfUnit[unit] >= 0);
    List<Geometry> polygons = new ArrayList<>();
    for (int unit : located) {
      Geometry shape = shapes.shapes().get(rowOfUnit[unit]);
      if (!(shape instanceof Polygonal)
          || !Double.isFinite(shape.getLength())
          || shape.getEnvelopeInternal().getDiameter() > 1e100) {
        throw new InputException(
            "%s: contiguity needs polygons with finite coordinates, which this %s is not. For points use --knn or --distance-band."
                .formatted(table.locate(rowOfUnit[unit]), shape.getGeometryType()));
      }
      polygons.add(shape);
    }
    Links links = new Links(table.source());
    links.declareShapes(shapes.pick(rowOfUnit));
    describeGaps(
        PolygonNeighbours.find(
            polygons, rule, snap, (a, b) -> links.add(located[a], located[b], 1)),
        notes);
    return links;
  }

  private static void describeGaps(PolygonNeighbours.Gaps gaps, Notes notes) {
    if (gaps.snapped() > 0) {
      notes.add(
          "Linked %s of polygons that do not quite touch, but are within %s of each other. --snap sets that distance."
              .formatted(Text.count(gaps.snapped(), "pair"), Text.significant(gaps.snap(), 2)));
    }
    if (gaps.misses().getCount() > 0) {
      notes.add(
          "Left unlinked %s of polygons that nearly touch, with gaps of %s to %s. If those are flaws in the map, close them with --snap %s."
              .formatted(
                  Text.count(gaps.misses().getCount(), "pair"),
                  Text.significant(gaps.misses().getMin(), 2),
                  Text.significant(gaps.misses().getMax(), 2),
                  Text.significant(2 * gaps.misses().getMax(), 1)));
    }
  }
}
