package dev.spscore.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.spscore.InputException;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.io.table.Table;
import dev.spscore.option.Contiguity;
import dev.spscore.option.Match;
import dev.spscore.option.Metric;
import dev.spscore.option.Scale;
import dev.spscore.option.WeightValues;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say who neighbours whom. */
final class WeightsOptions {
  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "A weights file; with --contiguity, a file of polygons.")
  @Nullable String path;

  @Option(
      names = "--groups",
      paramLabel = "COL[,COL]",
      description = "Everyone with the same values in these columns is a neighbour.")
  @Nullable String groups;

  @Option(
      names = "--coords",
      paramLabel = "X,Y",
      description =
          "Columns of coordinates, longitude first: for weights, a correlogram, Conley's errors or the report's map.")
  @Nullable String coordinates;

  @Option(
      names = "--metric",
      paramLabel = "M",
      description = "planar, or great-circle (degrees in, km out).")
  @Nullable Metric metric;

  @Option(names = "--knn", paramLabel = "K", description = "Each unit's K nearest neighbours.")
  @Nullable Integer nearest;

  @Option(
      names = "--distance-band",
      paramLabel = "D",
      description = "All neighbours within this distance.")
  @Nullable Double band;

  @Option(
      names = "--decay",
      paramLabel = "POWER",
      description = "Weigh neighbours by distance to the minus this power.")
  @Nullable Double decay;

  @Option(
      names = "--contiguity",
      paramLabel = "RULE",
      description = "queen or rook neighbours among polygons.")
  @Nullable Contiguity contiguity;

  @Option(
      names = "--snap",
      paramLabel = "D",
      description = "Polygons at most this far apart touch (default: their coordinates' rounding).")
  @Nullable Double snap;

  @Option(
      names = "--geometry",
      paramLabel = "COL",
      description = "The column of shapes as well-known text or binary (default geometry).")
  @Nullable String geometry;

  @Option(
      names = "--error-weights",
      paramLabel = "FILE",
      description = "Separate weights for the errors.")
  @Nullable String errorPath;

  @Option(
      names = "--weights-format",
      paramLabel = "F",
      description = "gal, gwt, kwt, mtx, dense, edges, stata, arcgis, swm or dat, for --weights.")
  @Nullable String format;

  @Option(
      names = "--link-columns",
      paramLabel = "FROM,TO[,WEIGHT]",
      description = "The columns of a table of links.")
  @Nullable String linkColumns;

  @Option(
      names = "--weights-sheet",
      paramLabel = "NAME",
      description = "As --sheet, for --weights.")
  @Nullable String sheet;

  @Option(
      names = "--weight-values",
      paramLabel = "USE",
      description = "weight, ignore or inverse: what a link's value is.")
  @Nullable WeightValues values;

  @Option(
      names = "--scale",
      paramLabel = "S",
      description = "row (the default in a regression), none or spectral.")
  @Nullable Scale scale;

  @Option(
      names = "--match",
      paramLabel = "BY",
      description = "id or position: how weights pair with the data.")
  @Nullable Match match;

  @Option(names = "--symmetrize", description = "Add the reverse of each link.")
  boolean symmetrize;

  /** Weights that a notebook passed in the place of a file. */
  @Nullable SpatialWeights given;

  /**
   * Whether the command needs distances of its own, so that coordinates need not be for weights.
   */
  private boolean placesNeeded;

  /** Whether the command draws a map, which is a use for coordinates too. */
  boolean mapped;

  private boolean coordinatesServeOthers() {
    return placesNeeded
        || (mapped && (given != null || path != null || contiguity != null || groups != null));
  }

  private String shapes() {
    return requireNonNullElse(geometry, Table.GEOMETRY);
  }

  private boolean fromPoints() {
    return (coordinates != null && !coordinatesServeOthers()) || nearest != null || band != null;
  }

  private String[] columns() {
    return coordinates == null
        ? new String[] {shapes()}
        : coordinates.strip().split("\\s*,\\s*", -1);
  }

  /** Gives a regression these weights, which may be optional, and any coordinates that it needs. */
  Regression applyTo(
      Regression given, DataOptions data, boolean needsWeights, boolean needsPlaces) {
    placesNeeded = needsPlaces;
    Regression regression =
        needsWeights || sources() > 0 ? given.withWeights(weights(data)) : given;
    if (needsPlaces && !fromPoints() && (coordinates != null || metric != null)) {
      if (metric == null) {
        throw new InputException("--coords needs --metric planar or great-circle.");
      }
      regression = regression.withCoordinates(metric, columns());
    }
    if (mapped
        && !fromPoints()
        && (coordinates != null
            || (contiguity == null && (geometry != null || data.holdsShapes())))) {
      regression = regression.withMap(requireNonNullElse(metric, Metric.PLANAR), columns());
    }
    return errorPath == null
        ? regression
        : regression.withErrorWeights(scaled(withLinkOptions(file(errorPath, data))));
  }

  int sources() {
    boolean file = path != null || contiguity != null;
    return Collections.frequency(List.of(given != null, file, groups != null, fromPoints()), true);
  }

  SpatialWeights weights(DataOptions data) {
    if (sources() != 1) {
      throw new InputException(
          "Give exactly one of --weights, --groups, --coords and --contiguity."
              + (placesNeeded ? " As weights, --coords needs --knn or --distance-band." : ""));
    }
    if (metric != null && !fromPoints() && !placesNeeded && !(mapped && coordinates != null)) {
      throw new InputException("--metric needs --coords, with --knn or --distance-band.");
    }
    SpatialWeights weights = source(data);
    weights = format == null ? weights : weights.withFormat(format);
    weights = decay == null ? weights : weights.withDecay(decay);
    weights = snap == null ? weights : weights.withSnap(snap);
    weights =
        sheet == null || (contiguity != null && path != null) ? weights : weights.withSheet(sheet);
    // Where only the errors' weights are a file, the options for files are theirs alone.
    boolean listed = given != null || path != null || errorPath == null;
    return scaled(listed ? withLinkOptions(weights) : weights);
  }

  private SpatialWeights source(DataOptions data) {
    if (given != null) {
      return given;
    }
    if (groups != null) {
      return SpatialWeights.fromGroups(groups);
    }
    if (contiguity != null) {
      return path == null
          ? SpatialWeights.contiguity(contiguity, shapes())
          : SpatialWeights.contiguityOf(
              sheet == null ? data.read(path) : data.read(path).withSheet(sheet),
              match == Match.POSITION ? null : data.id,
              contiguity,
              shapes());
    }
    return path != null ? file(path, data) : points();
  }

  private SpatialWeights points() {
    if (metric == null || (nearest == null) == (band == null)) {
      throw new InputException(
          "Weights from coordinates need --metric planar or great-circle, and one of --knn and --distance-band.");
    }
    String[] columns = columns();
    return nearest != null
        ? SpatialWeights.nearest(nearest, metric, columns)
        : SpatialWeights.within(requireNonNull(band), metric, columns);
  }

  private static SpatialWeights file(String file, DataOptions data) {
    SpatialWeights weights = SpatialWeights.fromFile(file);
    weights = data.encoding == null ? weights : weights.withEncoding(data.encoding);
    return data.decimal == null ? weights : weights.withDecimalMark(data.decimal.mark());
  }

  private SpatialWeights withLinkOptions(SpatialWeights plain) {
    SpatialWeights weights = symmetrize ? plain.symmetrized() : plain;
    weights = match == null ? weights : weights.withMatch(match);
    weights =
        linkColumns == null
            ? weights
            : weights.withLinkColumns(linkColumns.strip().split("\\s*,\\s*", -1));
    if (values == WeightValues.INVERSE && fromPoints() && errorPath == null && decay == null) {
      return weights.withDecay(1);
    }
    return values == null ? weights : weights.withValues(values);
  }

  private SpatialWeights scaled(SpatialWeights weights) {
    return scale == null ? weights : weights.withScale(scale);
  }
}
