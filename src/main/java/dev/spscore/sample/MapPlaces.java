package dev.spscore.sample;

import dev.spscore.InputException;
import dev.spscore.io.Notes;
import dev.spscore.io.table.GeometryColumn;
import dev.spscore.io.table.Table;
import dev.spscore.model.MapShapes;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Metric;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Finds the places for a report's map. Doing so drops no row and changes no number. */
final class MapPlaces {
  private MapPlaces() {}

  /**
   * Reads the data with the map's columns. If shapes that merely come with a file cannot be read,
   * the map is left out with a note.
   */
  static Table read(SampleInputs asked, Notes notes) {
    Uses.Located map = asked.uses().map();
    if (map == null || asked.wanted().required().containsAll(map.columns())) {
      return asked.data().read(asked.wanted(), notes);
    }
    try {
      Notes own = new Notes();
      Table table = asked.data().read(asked.wanted().andAside(map.columns()), own);
      map.columns().forEach(table::column);
      notes.addAll(own.list());
      return table;
    } catch (InputException e) {
      if (map.columns().size() > 1) {
        throw e;
      }
      Table table = asked.data().read(asked.wanted(), notes);
      notes.add(without(e));
      return table;
    }
  }

  private static String without(InputException cause) {
    return "The report has no map: " + cause.getMessage();
  }

  /**
   * The map's points or shapes, for the period with the most rows.
   *
   * @param ofUnits the shapes that came with the weights, which serve if the data have none
   */
  static Optional<MapShapes> mapShapes(
      Uses.@Nullable Located map,
      Table table,
      EstimationRows layout,
      Optional<GeometryColumn> ofUnits,
      Notes notes) {
    Periods periods = layout.periods();
    int period = periods.fullest();
    int from = periods.starts()[period];
    int to = periods.starts()[period + 1];
    if (map == null || !map.columns().stream().allMatch(table::holds)) {
      return ofUnits.map(
          shapes -> of(period, shapes, Arrays.copyOfRange(periods.unitOfRow(), from, to), false));
    }
    int[] rows = Arrays.copyOfRange(layout.rows(), from, to);
    boolean degrees = map.metric() == Metric.GREAT_CIRCLE;
    if (map.columns().size() == 2) {
      List<String> names = Coordinates.eastThenNorth(map.columns());
      double[] x = Vectors.pick(table.numbers(names.get(0)), rows);
      double[] y = Vectors.pick(table.numbers(names.get(1)), rows);
      degrees |= Coordinates.areNamedAsDegrees(names.get(0), names.get(1));
      return Optional.of(new MapShapes(period, x, y, degrees, List.of()));
    }
    try {
      return Optional.of(of(period, GeometryColumn.of(table, map.columns().get(0)), rows, degrees));
    } catch (InputException e) {
      notes.add(without(e));
      return Optional.empty();
    }
  }

  private static MapShapes of(int period, GeometryColumn column, int[] picked, boolean degrees) {
    List<Geometry> shapes = Lists.of(picked, column.shapes()::get);
    boolean onGlobe = degrees || column.unit().isDegree();
    double[] x = Vectors.filled(picked.length, Double.NaN);
    double[] y = x.clone();
    for (int i = 0; i < picked.length; i++) {
      Envelope box = shapes.get(i).getEnvelopeInternal();
      if (!box.isNull()) {
        // A shape across the date line has its box's centre on the other side of the world.
        x[i] = onGlobe && box.getWidth() > 180 ? shapes.get(i).getCoordinate().x : box.centre().x;
        y[i] = box.centre().y;
      }
    }
    return new MapShapes(
        period, x, y, onGlobe, picked.length > MapShapes.MOST_SHOWN ? List.of() : shapes);
  }
}
