package dev.spscore.ml;

import dev.spscore.InputException;
import dev.spscore.api.Fit;
import dev.spscore.api.FitOptions;
import dev.spscore.api.Regression;
import dev.spscore.api.SpatialWeights;
import dev.spscore.api.Spscore;
import dev.spscore.option.Effects;
import dev.spscore.option.FitMethod;
import dev.spscore.option.Model;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * A spatial regression as a stage of an MLlib pipeline.
 *
 * <pre>{@code
 * new SpatialRegression().setModelType("shock").setLabelCol("math").setIdCol("pupil")
 *     .setGroupCols("teacher").setAbsorbCols("school").fit(pupils).transform(pupils);
 * }</pre>
 */
public final class SpatialRegression extends org.apache.spark.ml.Estimator<SpatialRegressionModel>
    implements SpatialParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public SpatialRegression() {
    this("SpatialRegression_" + UUID.randomUUID().toString().substring(24));
  }

  public SpatialRegression(String uid) {
    this.uid = uid;
    StageSteps.setDefaults(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  public SpatialRegression setFeaturesCol(String value) {
    set(featuresCol(), value);
    return this;
  }

  public SpatialRegression setLabelCol(String value) {
    set(labelCol(), value);
    return this;
  }

  public SpatialRegression setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  public SpatialRegression setIdCol(String value) {
    set(idCol(), value);
    return this;
  }

  public SpatialRegression setTimeCol(String value) {
    set(timeCol(), value);
    return this;
  }

  public SpatialRegression setWeightCol(String value) {
    set(weightCol(), value);
    return this;
  }

  public SpatialRegression setNeighbours(String value) {
    set(neighbours(), value);
    return this;
  }

  public SpatialRegression setModelType(String value) {
    set(modelType(), value);
    return this;
  }

  public SpatialRegression setMethod(String value) {
    set(method(), value);
    return this;
  }

  public SpatialRegression setVcov(String value) {
    set(vcov(), value);
    return this;
  }

  public SpatialRegression setGroupCols(String... columns) {
    set(groupCols(), columns.clone());
    return this;
  }

  public SpatialRegression setAbsorbCols(String... columns) {
    set(absorbCols(), columns.clone());
    return this;
  }

  @Override
  public SpatialRegressionModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    FitOptions plain =
        FitOptions.defaults().withVcov(getOrDefault(vcov())).withPlots(false).withFittedModel();
    FitOptions options =
        StageSteps.text(this, method())
            .map(name -> plain.withMethod(Names.parse(FitMethod.class, "method", name)))
            .orElse(plain);
    Model model = Names.parse(Model.class, "model", getOrDefault(modelType()));
    Fit fit = Spscore.on(data.sparkSession()).fit(regression(data.toDF(), model), model, options);
    return copyValues(new SpatialRegressionModel(uid).holding(fit), ParamMap.empty())
        .setParent(this);
  }

  private Regression regression(Dataset<Row> data, Model model) {
    List<String> absorbed = List.of(getOrDefault(absorbCols()));
    List<String> groups = List.of(getOrDefault(groupCols()));
    Optional<String> listed = StageSteps.text(this, neighbours());
    if (groups.isEmpty() ? listed.isEmpty() && model != Model.OLS : listed.isPresent()) {
      throw new InputException(
          "Say who neighbours whom with one of setGroupCols and setNeighbours.");
    }
    String formula =
        StageSteps.quoted(getOrDefault(labelCol()))
            + " ~ "
            + StageSteps.quoted(getOrDefault(featuresCol()))
            + (absorbed.isEmpty() ? "" : " | " + Lists.join(" + ", absorbed, StageSteps::quoted));
    Regression regression = Regression.of(data, formula).withId(StageSteps.keys(this).get(0));
    regression =
        listed.map(SpatialWeights::fromFile).map(regression::withWeights).orElse(regression);
    regression =
        groups.isEmpty()
            ? regression
            : regression.withWeights(
                SpatialWeights.fromGroups(
                    groups.get(0), groups.stream().skip(1).toArray(String[]::new)));
    regression =
        StageSteps.text(this, weightCol()).map(regression::withCaseWeights).orElse(regression);
    return StageSteps.text(this, timeCol())
        .map(regression::withTime)
        .map(
            panel ->
                absorbed.isEmpty() && !model.isPanel() ? panel.withEffects(Effects.POOLED) : panel)
        .orElse(regression);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return StageSteps.withPredictions(this, schema);
  }

  @Override
  public SpatialRegression copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  public static MLReader<SpatialRegression> read() {
    return StageSteps.reader();
  }

  public static SpatialRegression load(String path) {
    return read().load(path);
  }
}
