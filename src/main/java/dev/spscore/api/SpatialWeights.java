package dev.spscore.api;

import breeze.linalg.CSCMatrix;
import dev.spscore.InputException;
import dev.spscore.io.InputFile;
import dev.spscore.io.weights.Links;
import dev.spscore.io.weights.WeightsFormat;
import dev.spscore.option.Contiguity;
import dev.spscore.option.Match;
import dev.spscore.option.Metric;
import dev.spscore.option.Scale;
import dev.spscore.option.WeightValues;
import dev.spscore.spark.Frames;
import dev.spscore.spark.MlTypes;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.List;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Who neighbours whom. Immutable. Rows are scaled to sum to one unless {@link #withScale} says
 * otherwise. An option that this kind of weights has no use for is refused when they are used.
 *
 * <p>A matrix has no ids. Its rows follow those of a file or of arrays, and a DataFrame's ids in
 * increasing order; {@link #withMatch} chooses otherwise.
 */
public final class SpatialWeights {
  private final WeightsRecipe recipe;

  private SpatialWeights(WeightsRecipe recipe) {
    this.recipe = recipe;
  }

  /** A weights file of any supported format, a Parquet edge list, or {@code table:NAME}. */
  public static SpatialWeights fromFile(String path) {
    return new SpatialWeights(WeightsRecipe.file(path));
  }

  /** Directed links in the columns {@code src}, {@code dst} and, if they differ, {@code weight}. */
  public static SpatialWeights fromEdges(Dataset<Row> edges) {
    return fromEdgeTable(Data.of(edges));
  }

  /** As {@link #fromEdges}, from any table, such as arrays. */
  public static SpatialWeights fromEdgeTable(Data edges) {
    return new SpatialWeights(WeightsRecipe.edges(edges));
  }

  /** The column that Sedona's {@code Weighting} adds. Its neighbours must hold the id column. */
  public static SpatialWeights fromSedona(
      Dataset<Row> frame, String idColumn, String weightsColumn) {
    return fromEdges(Frames.sedonaEdges(frame, idColumn, weightsColumn));
  }

  /** Everyone with the same value in the data's column neighbours everyone else. */
  public static SpatialWeights fromGroups(String column) {
    return new SpatialWeights(WeightsRecipe.groups(column));
  }

  /** Each unit's k nearest others, by the data's x and y columns or by its one column of shapes. */
  public static SpatialWeights nearest(int k, Metric metric, String... coordinates) {
    if (k < 1) {
      throw new InputException("--knn must be at least 1, but is " + k + ".");
    }
    return new SpatialWeights(WeightsRecipe.points(List.of(coordinates), metric, k, 0));
  }

  /** All units at most that far away. The coordinates are as for {@link #nearest}. */
  public static SpatialWeights within(double distance, Metric metric, String... coordinates) {
    if (!(distance > 0 && Double.isFinite(distance))) {
      throw new InputException(
          "--distance-band must be positive, but is " + Text.exact(distance) + ".");
    }
    return new SpatialWeights(WeightsRecipe.points(List.of(coordinates), metric, 0, distance));
  }

  /**
   * Polygons that touch, from the data's column of well-known text, or its shapes as {@code
   * geometry}.
   */
  public static SpatialWeights contiguity(Contiguity rule, String column) {
    return new SpatialWeights(WeightsRecipe.polygons(rule, column));
  }

  /** Polygons that touch, from a table of their own. Its id column is null to match by position. */
  public static SpatialWeights contiguityOf(
      Data shapes, @Nullable String idColumn, Contiguity rule, String column) {
    return new SpatialWeights(WeightsRecipe.polygonTable(shapes, idColumn, rule, column));
  }

  /** A square matrix as an array of rows. */
  public static SpatialWeights fromMatrix(double[][] rows) {
    Links links = Links.ofDense("the matrix", rows);
    return new SpatialWeights(WeightsRecipe.matrix("a matrix", () -> links));
  }

  public static SpatialWeights fromSparseMatrix(SparseMatrix matrix) {
    return new SpatialWeights(
        WeightsRecipe.matrix(
            "an MLlib SparseMatrix", () -> MlTypes.links(matrix, "the SparseMatrix")));
  }

  public static SpatialWeights fromCoordinateMatrix(CoordinateMatrix matrix) {
    return new SpatialWeights(
        WeightsRecipe.matrix(
            "an MLlib CoordinateMatrix", () -> MlTypes.links(matrix, "the CoordinateMatrix")));
  }

  /** A Breeze {@code CSCMatrix[Double]}. */
  public static SpatialWeights fromBreeze(CSCMatrix<?> matrix) {
    return new SpatialWeights(
        WeightsRecipe.matrix("a Breeze CSCMatrix", () -> MlTypes.links(matrix, "the CSCMatrix")));
  }

  public SpatialWeights withScale(Scale scale) {
    return new SpatialWeights(recipe.with(WeightsRecipe.Option.SCALE, scale));
  }

  /** How to use the links' values. By default a GWT file's are ignored and others are weights. */
  public SpatialWeights withValues(WeightValues values) {
    return new SpatialWeights(recipe.with(WeightsRecipe.Option.WEIGHT_VALUES, values));
  }

  public SpatialWeights withMatch(Match match) {
    return new SpatialWeights(recipe.with(WeightsRecipe.Option.MATCH, match));
  }

  /** Adds the reverse of every link that lacks one. */
  public SpatialWeights symmetrized() {
    return new SpatialWeights(recipe.with(WeightsRecipe.Option.SYMMETRIZE, true));
  }

  /** Weighs each link between points by its distance to the minus that power. */
  public SpatialWeights withDecay(double power) {
    if (!(power >= 0 && power <= 20)) {
      throw new InputException("--decay must be from 0 to 20, but is " + Text.exact(power) + ".");
    }
    return new SpatialWeights(recipe.with(WeightsRecipe.Option.DECAY, power));
  }

  /**
   * A file's format, when it is not to be detected: gal, gwt, kwt, mtx, dense, edges, stata,
   * arcgis, swm or dat.
   */
  public SpatialWeights withFormat(String format) {
    return new SpatialWeights(
        recipe.with(
            WeightsRecipe.Option.WEIGHTS_FORMAT,
            Names.parse(WeightsFormat.class, "weights format", format)));
  }

  /** As {@link Data#withEncoding}, for a weights file. */
  public SpatialWeights withEncoding(String encoding) {
    return new SpatialWeights(
        recipe.with(WeightsRecipe.Option.ENCODING, InputFile.named(encoding).name()));
  }

  /** As {@link Data#withDecimalMark}, for a weights file. */
  public SpatialWeights withDecimalMark(char mark) {
    return new SpatialWeights(recipe.with(WeightsRecipe.Option.DECIMAL, mark));
  }

  WeightsRecipe recipe() {
    return recipe;
  }
}
