package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.formula.Formula;
import dev.spscore.option.Effects;
import dev.spscore.option.Model;
import dev.spscore.option.Scale;
import dev.spscore.sample.SampleRequest;
import dev.spscore.spark.Platform;
import dev.spscore.support.Names;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A linear regression with its weights. Immutable: each {@code with} method returns a new one. */
public final class Regression {
  private final Data data;
  private final Formula formula;
  private @Nullable SpatialWeights weights;
  private @Nullable SpatialWeights errorWeights;
  private @Nullable String id;
  private @Nullable String time;
  private @Nullable Effects effects;
  private boolean balance;
  private List<String> varianceBy = List.of();

  private Regression(Data data, Formula formula) {
    this.data = data;
    this.formula = formula;
  }

  /** With a formula as in R, such as {@code log(y) ~ a + factor(b)}. */
  public static Regression of(Data data, String formula) {
    return new Regression(data, Formula.parse(formula));
  }

  public static Regression of(Dataset<Row> frame, String formula) {
    return of(Data.of(frame), formula);
  }

  /** On an MLlib vector column and a label column, with an intercept. */
  public static Regression ofFeatures(Dataset<Row> frame, String features, String label) {
    return of(frame, "`" + label + "` ~ `" + features + "`");
  }

  /**
   * On the columns that a fitted MLlib model names. The tests need least-squares residuals, so the
   * regression is fitted again, and a penalized, weighted or robust model is refused.
   */
  public static Regression ofModel(Dataset<Row> frame, LinearRegressionModel model) {
    boolean weighted = model.isDefined(model.weightCol()) && !model.getWeightCol().isEmpty();
    if (model.getRegParam() != 0 || weighted || !model.getLoss().equals("squaredError")) {
      throw new InputException(
          "These tests hold for ordinary least squares, but the model has a penalty, weights or another loss. To test least squares on its columns, use Regression.ofFeatures.");
    }
    return of(
        frame,
        "`"
            + model.getLabelCol()
            + "` ~ `"
            + model.getFeaturesCol()
            + "`"
            + (model.getFitIntercept() ? "" : " - 1"));
  }

  /** W, for both the lag and the errors unless {@link #withErrorWeights} gives those their own. */
  public Regression withWeights(SpatialWeights chosen) {
    return copy(changed -> changed.weights = chosen);
  }

  public Regression withErrorWeights(SpatialWeights chosen) {
    return copy(changed -> changed.errorWeights = chosen);
  }

  /** The column that names each unit, by which data and weights are joined. */
  public Regression withId(String column) {
    return copy(changed -> changed.id = column);
  }

  /** Makes it a panel, with the periods in that column. */
  public Regression withTime(String column) {
    return copy(changed -> changed.time = column);
  }

  /** How a panel's unit effects are treated. Fits infer this from their model. */
  public Regression withEffects(Effects chosen) {
    return copy(changed -> changed.effects = chosen);
  }

  /** Drops a panel's incomplete units, which are otherwise an error. */
  public Regression balanced() {
    return copy(changed -> changed.balance = true);
  }

  /** The columns on which the error variance depends, for {@code lm-error-het}. */
  public Regression withVarianceBy(String... columns) {
    return copy(changed -> changed.varianceBy = List.of(columns));
  }

  private Regression copy(Consumer<Regression> change) {
    Regression copy = new Regression(data, formula);
    copy.weights = weights;
    copy.errorWeights = errorWeights;
    copy.id = id;
    copy.time = time;
    copy.effects = effects;
    copy.balance = balance;
    copy.varianceBy = varianceBy;
    change.accept(copy);
    return copy;
  }

  /** With the effects that the model implies, and without weights that it has no use for. */
  Regression forFitting(Model model) {
    if (model.isPanel() != (time != null)) {
      throw new InputException(
          "The "
              + Names.of(model)
              + " model is for "
              + (model.isPanel()
                  ? "a panel: name its period column with --time."
                  : "a cross-section: leave out --time."));
    }
    if (model.isPanel() && effects != null && effects != Effects.RANDOM) {
      throw new InputException(
          "The "
              + Names.of(model)
              + " model has random effects, not "
              + Names.of(effects)
              + ". Leave out --effects.");
    }
    return copy(
        changed -> {
          changed.effects = model.isPanel() ? Effects.RANDOM : effects;
          changed.varianceBy = List.of();
          changed.weights =
              model.estimator().hasLag() || errorWeights == null ? weights : errorWeights;
          changed.errorWeights =
              model.estimator().hasLag() && model.estimator().hasErrorStructure()
                  ? errorWeights
                  : null;
        });
  }

  SampleRequest request(Platform platform) {
    if (weights == null) {
      throw new InputException(
          "The regression has no weights. Give --weights, --groups, --coords or --contiguity; in the API, withWeights.");
    }
    if (time != null ? id == null || effects == null : effects != null || balance) {
      throw new InputException(
          "A panel needs all of --id, --time and --effects random, fixed or pooled.");
    }
    if (time != null && !varianceBy.isEmpty()) {
      throw new InputException("--variance-by is for lm-error-het, which needs a cross-section.");
    }
    Function<SpatialWeights, SampleRequest.Scaled> scaled =
        given ->
            new SampleRequest.Scaled(
                given.recipe().source(platform), given.recipe().scaleOr(Scale.ROW));
    return new SampleRequest(
        data.on(platform),
        formula,
        id,
        time,
        effects,
        balance,
        varianceBy,
        scaled.apply(weights),
        errorWeights == null ? null : scaled.apply(errorWeights));
  }
}
