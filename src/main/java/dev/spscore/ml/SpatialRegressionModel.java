package dev.spscore.ml;

import dev.spscore.api.Data;
import dev.spscore.api.Fit;
import dev.spscore.api.FittedModel;
import dev.spscore.api.PredictOptions;
import dev.spscore.api.Prediction;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.io.JsonObject;
import dev.spscore.io.table.Table;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Regressors;
import dev.spscore.model.Roles;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.List;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** A fitted {@link SpatialRegression}. */
public final class SpatialRegressionModel extends org.apache.spark.ml.Model<SpatialRegressionModel>
    implements SpatialParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  /**
   * The most characters in one piece of saved JSON. Spark's reader of saved parameters refuses a
   * very long text.
   */
  private static final int PIECE = 1 << 20;

  private final String uid;

  /** A model that holds no fit yet, for MLlib's reader. */
  public SpatialRegressionModel(String uid) {
    this.uid = uid;
    StageSteps.setDefaults(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  public StringArrayParam savedModel() {
    return new StringArrayParam(this, "savedModel", "The JSON that fit --save writes, in pieces.");
  }

  public StringArrayParam savedResult() {
    return new StringArrayParam(this, "savedResult", "The JSON of the fit's result, in pieces.");
  }

  SpatialRegressionModel holding(Fit fit) {
    set(savedModel(), pieces(fit.fittedModel().toJson()));
    set(savedResult(), pieces(fit.toJson()));
    fit.notes().forEach(SpatialRegressionModel::warn);
    return this;
  }

  private static String[] pieces(String text) {
    return Lists.of(
            text.length() / PIECE + 1,
            at -> text.substring(at * PIECE, Math.min(text.length(), (at + 1) * PIECE)))
        .toArray(String[]::new);
  }

  private static void warn(String note) {
    System.getLogger(SpatialRegressionModel.class.getName()).log(System.Logger.Level.WARNING, note);
  }

  public SpatialRegressionModel setPredictionCol(String column) {
    set(predictionCol(), column);
    return this;
  }

  /** The weights of the data to transform, if they are not the fit's. */
  public SpatialRegressionModel setNeighbours(String path) {
    set(neighbours(), path);
    return this;
  }

  /**
   * The whole result, with its standard errors, impacts and notes, as {@code Comparison.ofJson}
   * takes it.
   */
  public String toJson() {
    return String.join("", getOrDefault(savedResult()));
  }

  private JsonObject result() {
    return JsonObject.parse("the saved model", toJson());
  }

  private FittedModel fitted() {
    return FittedModel.fromJson(String.join("", getOrDefault(savedModel())));
  }

  /** The names of the features' coefficients, whether the fit kept them or not. */
  private List<String> features() {
    List<JsonObject> regressors =
        JsonObject.parse("the saved model", String.join("", getOrDefault(savedModel())))
            .objects("regressors");
    return Lists.filter(
        Lists.map(regressors, each -> each.text("name")),
        name -> !name.equals(Regressors.INTERCEPT));
  }

  private static double estimate(JsonObject all, String name) {
    return all.has(name) ? all.object(name).number("estimate") : 0;
  }

  /**
   * A coefficient for each feature; zero for a feature that the other features or the absorbed
   * effects leave nothing of.
   */
  public Vector coefficients() {
    JsonObject all = result().object("coefficients");
    return new DenseVector(Vectors.of(features(), name -> estimate(all, name)));
  }

  /** The coefficients of the neighbours' features; zero in a model without context. */
  public Vector contextCoefficients() {
    JsonObject all = result().object("coefficients");
    return new DenseVector(Vectors.of(features(), name -> estimate(all, Roles.lagOf(name))));
  }

  /** The intercept; zero where effects are absorbed. */
  public double intercept() {
    return estimate(result().object("coefficients"), Regressors.INTERCEPT);
  }

  /** The coefficient of the neighbours' outcome; zero in a model without a lag. */
  public double lag() {
    return estimate(result().object("parameters"), Uncertainty.LAG);
  }

  /**
   * The covariance matrix of {@link #coefficients}, with NaN for a feature that has no coefficient.
   */
  public Matrix covariance() {
    JsonObject all = result().object("covariance");
    List<String> names = features();
    int size = names.size();
    return new DenseMatrix(
        size,
        size,
        Vectors.of(
            size * size, at -> all.object(names.get(at / size)).anyNumber(names.get(at % size))));
  }

  /**
   * Adds each row's expected outcome after all spillovers, or null if it lacks a value. Unlike most
   * stages, it runs its jobs at once.
   */
  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    transformSchema(data.schema());
    PredictOptions options =
        StageSteps.text(this, neighbours())
            .map(SpatialWeights::fromFile)
            .map(PredictOptions.defaults()::withWeights)
            .orElseGet(PredictOptions::defaults);
    Prediction prediction =
        Spscore.on(data.sparkSession()).predict(fitted(), Data.of(data.toDF()), options);
    prediction.notes().forEach(SpatialRegressionModel::warn);
    List<String> keys = StageSteps.keys(this);
    List<String> own = Lists.of(keys.size(), at -> uid + " key " + at);
    List<String> columns = prediction.rowFrame().columns();
    Dataset<Row> rows =
        prediction
            .rowFrame()
            .toDF()
            .selectExpr(
                Lists.of(
                        keys.size() + 1,
                        at ->
                            StageSteps.quoted(columns.get(at))
                                + " as "
                                + StageSteps.quoted(
                                    at < keys.size() ? own.get(at) : getOrDefault(predictionCol())))
                    .toArray(String[]::new));
    String same =
        String.join(
            " and ",
            Lists.of(keys.size(), at -> sameKey(data.schema(), keys.get(at), own.get(at))));
    return data.join(rows, functions.expr(same), "left").drop(own.toArray(String[]::new));
  }

  /**
   * The SQL condition that joins a column to its key in the predictions. A key comes back as a
   * whole number, or as text without the space around it.
   */
  private static String sameKey(StructType schema, String column, String key) {
    String type =
        schema
            .fields()[Table.position("the DataFrame", List.of(schema.fieldNames()), column)]
            .dataType()
            .sql();
    return (type.startsWith("STRING") ? "trim(%s)" : "%s").formatted(StageSteps.quoted(column))
        + " = cast("
        + StageSteps.quoted(key)
        + " as "
        + type
        + ")";
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return StageSteps.withPredictions(this, schema);
  }

  @Override
  public SpatialRegressionModel copy(ParamMap extra) {
    return copyValues(new SpatialRegressionModel(uid), extra).setParent(parent());
  }

  public static MLReader<SpatialRegressionModel> read() {
    return StageSteps.reader();
  }

  public static SpatialRegressionModel load(String path) {
    return read().load(path);
  }
}
