package dev.spscore.api;

import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.request.Covariance;
import dev.spscore.request.Estimation;
import dev.spscore.request.RegressionRequest;
import dev.spscore.sample.Uses;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How to fit a model. Immutable: each {@code with} method returns new options. */
public final class FitOptions {
  private @Nullable FitMethod method;
  private List<String> durbin = List.of();
  private boolean allNeighbours;
  private Covariance covariance = Covariance.IID;
  private @Nullable ConleyKernel kernel;
  private double level = Estimation.USUAL.level();
  private List<String> hypotheses = List.of();

  private boolean keepsModel;
  private boolean plots = true;
  private RowWishes rows = RowWishes.NONE;

  private FitOptions() {}

  /**
   * The default options: a fit by the likelihood, or by instruments if the formula has them, with
   * the usual standard errors.
   */
  public static FitOptions defaults() {
    return new FitOptions();
  }

  public FitOptions withMethod(FitMethod chosen) {
    return copy(changed -> changed.method = chosen);
  }

  /** The terms that a Durbin model lags, if not all. */
  public FitOptions withDurbin(String... terms) {
    return copy(changed -> changed.durbin = List.of(terms));
  }

  /**
   * The kind of standard errors, for least squares and instruments: {@code iid}, {@code robust},
   * {@code cluster:COL}, {@code cluster:COL+COL} or {@code conley:CUTOFF}.
   */
  public FitOptions withVcov(String vcov) {
    return copy(changed -> changed.covariance = Covariance.parse(vcov));
  }

  public FitOptions withKernel(ConleyKernel chosen) {
    return copy(changed -> changed.kernel = chosen);
  }

  /**
   * Whether the lagged regressors take in everyone whose regressors are known, and not only the
   * rows of the regression.
   */
  public FitOptions withAllNeighbours(boolean all) {
    return copy(changed -> changed.allNeighbours = all);
  }

  /** The level of the confidence intervals. The default, 0.05, gives 95% intervals. */
  public FitOptions withLevel(double chosen) {
    return copy(changed -> changed.level = chosen);
  }

  /** Adds a Wald test of each linear hypothesis, such as {@code a = b, c = 0}. */
  public FitOptions withWald(String... tested) {
    return copy(changed -> changed.hypotheses = List.of(tested));
  }

  /** Keeps each row's residual, fitted value and effects, for {@link Result#rowFrame}. */
  public FitOptions withRows() {
    return copy(changed -> changed.rows = new RowWishes(true, rows.path()));
  }

  /**
   * Writes each row's residual, fitted value and effects to a CSV file, a new folder whose name
   * ends in {@code .parquet}, or a new {@code table:NAME}.
   */
  public FitOptions withRowsWrittenTo(String path) {
    return copy(changed -> changed.rows = new RowWishes(rows.kept(), path));
  }

  /** Keeps the effects and levels that predictions need, for {@link Fit#fittedModel}. */
  public FitOptions withFittedModel() {
    return copy(changed -> changed.keepsModel = true);
  }

  /**
   * The regression, set to keep the ids and levels that the results for each row and a saved model
   * need.
   */
  RegressionRequest on(RegressionRequest regression) {
    return rows.on(keepsModel ? regression.tracing(Uses.Trace.LEVELS) : regression);
  }

  /**
   * Whether to gather what the HTML report's pictures of the residuals need. Without the pictures,
   * large data take less time.
   */
  public FitOptions withPlots(boolean wanted) {
    return copy(changed -> changed.plots = wanted);
  }

  RowWishes rows() {
    return rows;
  }

  private FitOptions copy(Consumer<FitOptions> change) {
    FitOptions copy = new FitOptions();
    copy.method = method;
    copy.durbin = durbin;
    copy.allNeighbours = allNeighbours;
    copy.covariance = covariance;
    copy.kernel = kernel;
    copy.level = level;
    copy.hypotheses = hypotheses;
    copy.rows = rows;
    copy.plots = plots;
    copy.keepsModel = keepsModel;
    change.accept(copy);
    // Building the request refuses a value out of range in the call that gave it.
    copy.request();
    return copy;
  }

  Estimation request() {
    return new Estimation(
        method, durbin, allNeighbours, covariance, kernel, level, hypotheses, plots);
  }
}
