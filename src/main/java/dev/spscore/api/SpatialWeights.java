package dev.spscore.api;

import breeze.linalg.CSCMatrix;
import dev.spscore.io.ReadOptions;
import dev.spscore.io.weights.LinkColumns;
import dev.spscore.io.weights.Links;
import dev.spscore.io.weights.WeightsFormat;
import dev.spscore.option.Contiguity;
import dev.spscore.option.Match;
import dev.spscore.option.Metric;
import dev.spscore.option.Scale;
import dev.spscore.option.WeightValues;
import dev.spscore.request.WeightsOrigin;
import dev.spscore.request.WeightsSpecification;
import dev.spscore.spark.Frames;
import dev.spscore.support.Names;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Who neighbours whom. Immutable. Rows are scaled to sum to one unless {@link #withScale} says
 * otherwise. An option that this kind of weights has no use for is refused when the weights are
 * used.
 *
 * <p>A matrix has no ids. Its rows follow those of a file or of arrays, and a DataFrame's ids in
 * increasing order; {@link #withMatch} chooses otherwise.
 */
public final class SpatialWeights {
  private final WeightsOrigin origin;
  private @Nullable Scale scale;
  private @Nullable WeightValues values;
  private @Nullable Match match;
  private boolean symmetrize;
  private @Nullable Double decay;
  private @Nullable Double snap;
  private @Nullable WeightsFormat format;
  private @Nullable LinkColumns linkColumns;
  private ReadOptions reading = ReadOptions.DETECT;

  private SpatialWeights(WeightsOrigin origin) {
    this.origin = origin;
  }

  /** A weights file of any supported format, a Parquet edge list, or {@code table:NAME}. */
  public static SpatialWeights fromFile(String path) {
    return new SpatialWeights(new WeightsOrigin.File(path));
  }

  /** Directed links in the columns {@code src}, {@code dst} and, if they differ, {@code weight}. */
  public static SpatialWeights fromEdges(Dataset<Row> edges) {
    return fromEdgeTable(Data.of(edges));
  }

  /** Directed links as for {@link #fromEdges}, but from any table, such as arrays. */
  public static SpatialWeights fromEdgeTable(Data edges) {
    return new SpatialWeights(new WeightsOrigin.Edges(edges.request()));
  }

  /**
   * Weights from the column that Sedona's {@code Weighting} adds. Its neighbours must hold the id
   * column.
   */
  public static SpatialWeights fromSedona(
      Dataset<Row> frame, String idColumn, String weightsColumn) {
    return fromEdges(Frames.sedonaEdges(frame, idColumn, weightsColumn));
  }

  /** Everyone with the same value in the data's column neighbours everyone else. */
  public static SpatialWeights fromGroups(String column) {
    return new SpatialWeights(new WeightsOrigin.Groups(List.of(column)));
  }

  /**
   * Everyone with the same values in all these columns, such as a school's and a class's,
   * neighbours everyone else.
   */
  public static SpatialWeights fromGroups(String first, String... others) {
    return new SpatialWeights(
        new WeightsOrigin.Groups(Stream.concat(Stream.of(first), Arrays.stream(others)).toList()));
  }

  /** Each unit's k nearest others, by the data's x and y columns or by its one column of shapes. */
  public static SpatialWeights nearest(int k, Metric metric, String... coordinates) {
    return new SpatialWeights(WeightsOrigin.Points.nearest(List.of(coordinates), metric, k));
  }

  /**
   * Each unit's neighbours are all units within the given distance. The coordinates are as for
   * {@link #nearest}.
   */
  public static SpatialWeights within(double distance, Metric metric, String... coordinates) {
    return new SpatialWeights(WeightsOrigin.Points.within(List.of(coordinates), metric, distance));
  }

  /**
   * Polygons that touch, from the data's column of well-known text or binary, or its shapes as
   * {@code geometry}.
   */
  public static SpatialWeights contiguity(Contiguity rule, String column) {
    return new SpatialWeights(new WeightsOrigin.Polygons(rule, column, null, null));
  }

  /**
   * Polygons that touch, from a table of their own. With a null id column, they are matched to the
   * data by position.
   */
  public static SpatialWeights contiguityOf(
      Data shapes, @Nullable String idColumn, Contiguity rule, String column) {
    return new SpatialWeights(new WeightsOrigin.Polygons(rule, column, shapes.request(), idColumn));
  }

  /** A square matrix as an array of rows. */
  public static SpatialWeights fromMatrix(double[][] rows) {
    return new SpatialWeights(
        new WeightsOrigin.Matrix("a matrix", Links.ofDense("the matrix", rows)));
  }

  public static SpatialWeights fromSparseMatrix(SparseMatrix matrix) {
    return new SpatialWeights(new WeightsOrigin.Matrix("an MLlib SparseMatrix", matrix));
  }

  public static SpatialWeights fromCoordinateMatrix(CoordinateMatrix matrix) {
    return new SpatialWeights(new WeightsOrigin.Matrix("an MLlib CoordinateMatrix", matrix));
  }

  /** A Breeze {@code CSCMatrix[Double]}. */
  public static SpatialWeights fromBreeze(CSCMatrix<?> matrix) {
    return new SpatialWeights(new WeightsOrigin.Matrix("a Breeze CSCMatrix", matrix));
  }

  public SpatialWeights withScale(Scale chosen) {
    return copy(changed -> changed.scale = chosen);
  }

  /** How to use the links' values. By default a GWT file's are ignored and others are weights. */
  public SpatialWeights withValues(WeightValues use) {
    return copy(changed -> changed.values = use);
  }

  public SpatialWeights withMatch(Match chosen) {
    return copy(changed -> changed.match = chosen);
  }

  /** Adds the reverse of every link that lacks one. */
  public SpatialWeights symmetrized() {
    return copy(changed -> changed.symmetrize = true);
  }

  /** Gives each link between points the weight 1 / distance^power. */
  public SpatialWeights withDecay(double power) {
    return copy(changed -> changed.decay = power);
  }

  /**
   * Lets polygons count as touching if they are at most this distance apart. The default allows for
   * the coordinates' rounding.
   */
  public SpatialWeights withSnap(double distance) {
    return copy(changed -> changed.snap = distance);
  }

  /**
   * A file's format, when it is not to be detected: gal, gwt, kwt, mtx, dense, edges, stata,
   * arcgis, swm or dat.
   */
  public SpatialWeights withFormat(String name) {
    return copy(
        changed -> changed.format = Names.parse(WeightsFormat.class, "weights format", name));
  }

  /** The columns of a table of links: the unit's, the neighbour's, and perhaps the weight's. */
  public SpatialWeights withLinkColumns(String... names) {
    return copy(changed -> changed.linkColumns = LinkColumns.of(List.of(names)));
  }

  /** As {@link Data#withSheet}, for a weights file. */
  public SpatialWeights withSheet(String sheet) {
    return copy(changed -> changed.reading = reading.withSheet(sheet));
  }

  /** As {@link Data#withEncoding}, for a weights file. */
  public SpatialWeights withEncoding(String encoding) {
    return copy(changed -> changed.reading = reading.withEncoding(encoding));
  }

  /** As {@link Data#withDecimalMark}, for a weights file. */
  public SpatialWeights withDecimalMark(char mark) {
    return copy(changed -> changed.reading = reading.withDecimalMark(mark));
  }

  private SpatialWeights copy(Consumer<SpatialWeights> change) {
    SpatialWeights copy = new SpatialWeights(origin);
    copy.scale = scale;
    copy.values = values;
    copy.match = match;
    copy.symmetrize = symmetrize;
    copy.decay = decay;
    copy.snap = snap;
    copy.format = format;
    copy.linkColumns = linkColumns;
    copy.reading = reading;
    change.accept(copy);
    // Building the request refuses a value out of range in the call that gave it.
    copy.request();
    return copy;
  }

  WeightsSpecification request() {
    return new WeightsSpecification(
        origin, scale, values, match, symmetrize, decay, snap, format, linkColumns, reading);
  }
}
