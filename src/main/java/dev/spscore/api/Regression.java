package dev.spscore.api;

import dev.spscore.InputException;
import dev.spscore.option.Effects;
import dev.spscore.option.Metric;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.request.RegressionRequest;
import dev.spscore.sample.Uses;
import dev.spscore.support.Text;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** A regression with its weights. Immutable: each {@code with} method returns a new one. */
public final class Regression {
  private final Data data;
  private String formula;
  private @Nullable SpatialWeights weights;
  private @Nullable SpatialWeights errorWeights;
  private @Nullable String id;
  private @Nullable String time;
  private @Nullable Effects effects;
  private boolean balance;
  private List<String> varianceBy = List.of();
  private Uses uses = Uses.NONE;

  private Regression(Data data, String formula) {
    this.data = data;
    this.formula = formula;
  }

  /** A regression on the data, with a formula as in R, such as {@code log(y) ~ a + factor(b)}. */
  public static Regression of(Data data, String formula) {
    return new Regression(data, formula).copy(unchanged -> {});
  }

  public static Regression of(Dataset<Row> frame, String formula) {
    return of(Data.of(frame), formula);
  }

  /** A regression of a label column on an MLlib vector column, with an intercept. */
  public static Regression ofFeatures(Dataset<Row> frame, String features, String label) {
    return of(frame, formula(label, features, true));
  }

  /**
   * A regression on the columns that a fitted MLlib model names. The tests need least-squares
   * residuals, so the regression is fitted again, with the model's weights as case weights. A
   * penalized or robust model is refused.
   */
  public static Regression ofModel(Dataset<Row> frame, LinearRegressionModel model) {

    if (model.getRegParam() != 0 || !model.getLoss().equals("squaredError")) {
      throw new InputException(
          "These tests hold for ordinary least squares, but the model has a penalty or another loss. To test least squares on its columns, use Regression.ofFeatures.");
    }
    Regression regression =
        of(frame, formula(model.getLabelCol(), model.getFeaturesCol(), model.getFitIntercept()));
    return regression.weightedBy(model.get(model.weightCol()));
  }

  /**
   * A regression on the columns that a fitted MLlib model names. The model must be binomial with
   * the logit or probit link, Poisson with the log link, or Gaussian with the identity link.
   */
  public static Regression ofModel(Dataset<Row> frame, GeneralizedLinearRegressionModel model) {
    String kind =
        Text.lower(model.getFamily() + (model.isSet(model.link()) ? " " + model.getLink() : ""));
    OutcomeFamily family =
        switch (model.getRegParam() == 0 ? kind : "") {
          case "gaussian", "gaussian identity" -> null;
          case "binomial", "binomial logit" -> OutcomeFamily.LOGIT;
          case "binomial probit" -> OutcomeFamily.PROBIT;
          case "poisson", "poisson log" -> OutcomeFamily.POISSON;
          default ->
              throw new InputException(
                  "These tests hold for logit, probit, Poisson and linear models without a penalty, but the model is %s with a penalty of %s."
                      .formatted(kind, Text.exact(model.getRegParam())));
        };
    boolean shifted = model.isSet(model.offsetCol()) && !model.getOffsetCol().isEmpty();
    Regression regression =
        of(
            frame,
            formula(model.getLabelCol(), model.getFeaturesCol(), model.getFitIntercept())
                + (shifted ? " + offset(`" + model.getOffsetCol() + "`)" : ""));
    regression = family == null ? regression : regression.withFamily(family);
    return regression.weightedBy(model.get(model.weightCol()));
  }

  /** A logit on the columns that a fitted MLlib logistic regression with two classes names. */
  public static Regression ofModel(Dataset<Row> frame, LogisticRegressionModel model) {
    if (model.getRegParam() != 0 || model.numClasses() > 2) {
      throw new InputException(
          "These tests hold for a logit with two classes and no penalty, but the model has %s classes and a penalty of %s."
              .formatted(model.numClasses(), Text.exact(model.getRegParam())));
    }
    Regression regression =
        of(frame, formula(model.getLabelCol(), model.getFeaturesCol(), model.getFitIntercept()))
            .withFamily(OutcomeFamily.LOGIT);
    return regression.weightedBy(model.get(model.weightCol()));
  }

  /** Adds the column as case weights, if there is one. In MLlib an empty name means no weights. */
  private Regression weightedBy(scala.Option<String> column) {
    return column.isEmpty() || column.get().isEmpty() ? this : withCaseWeights(column.get());
  }

  private static String formula(String label, String features, boolean intercept) {
    return "`" + label + "` ~ `" + features + "`" + (intercept ? "" : " - 1");
  }

  /** The same data and weights with another formula. */
  public Regression withFormula(String other) {
    return copy(changed -> changed.formula = other);
  }

  /**
   * The weights W, for both the lag and the errors, unless {@link #withErrorWeights} gives the
   * errors their own.
   */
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

  /** Makes the regression a panel, with its periods in the named column. */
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

  /**
   * Makes a subsample of each value in the named column, for {@link Spscore#diagnoseEach} and
   * {@link Spscore#fitEach}.
   */
  public Regression withBy(String column) {
    return copy(changed -> changed.uses = uses.withBy(column));
  }

  /** Makes this a logit, probit or Poisson regression, whose formula may hold {@code offset(x)}. */
  public Regression withFamily(OutcomeFamily family) {
    return copy(changed -> changed.uses = uses.withFamily(family));
  }

  /** Whether the regression has subsamples or several outcomes. */
  public boolean isSeveral() {
    return request().isSeveral();
  }

  /**
   * Multiplies the outcome and the regressors by the square root of the named column, and leaves W
   * alone.
   */
  public Regression withCaseWeights(String column) {
    return copy(changed -> changed.uses = uses.withCaseWeights(column));
  }

  /**
   * Where the rows are, for a correlogram or Conley's standard errors: two columns, or one of
   * shapes. By default, as in weights from points.
   */
  public Regression withCoordinates(Metric metric, String... columns) {
    return copy(
        changed -> changed.uses = uses.withPlaces(new Uses.Located(List.of(columns), metric)));
  }

  /**
   * Where a diagnosis's report draws the residuals: two columns, or one of shapes. By default, at
   * the coordinates or shapes that the weights come from.
   */
  public Regression withMap(Metric metric, String... columns) {
    return copy(changed -> changed.uses = uses.withMap(new Uses.Located(List.of(columns), metric)));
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
    copy.uses = uses;
    change.accept(copy);
    // Building the request refuses a wrong value in the call that gave it.
    copy.request();
    return copy;
  }

  RegressionRequest request() {
    return new RegressionRequest(
        data.request(),
        formula,
        weights == null ? null : weights.request(),
        errorWeights == null ? null : errorWeights.request(),
        id,
        time,
        effects,
        balance,
        varianceBy,
        uses);
  }
}
