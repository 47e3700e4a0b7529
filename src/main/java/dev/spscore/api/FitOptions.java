package dev.spscore.api;

import dev.spscore.option.ConleyKernel;
import dev.spscore.option.FitMethod;
import dev.spscore.request.Covariance;
import dev.spscore.request.Estimation;
import java.util.List;

/** How to fit a model. Immutable: each {@code with} method returns new options. */
public final class FitOptions {
  private final Estimation request;

  private FitOptions(Estimation request) {
    this.request = request;
  }

  /**
   * By the likelihood, or by instruments if the formula has them, with the usual standard errors.
   */
  public static FitOptions defaults() {
    return new FitOptions(Estimation.USUAL);
  }

  public FitOptions withMethod(FitMethod method) {
    return new FitOptions(
        new Estimation(
            method,
            request.durbin(),
            request.allNeighbours(),
            request.covariance(),
            request.kernel(),
            request.level()));
  }

  /** The terms that a Durbin model lags, if not all. */
  public FitOptions withDurbin(String... terms) {
    return new FitOptions(
        new Estimation(
            request.method(),
            List.of(terms),
            request.allNeighbours(),
            request.covariance(),
            request.kernel(),
            request.level()));
  }

  /**
   * {@code iid}, {@code robust}, {@code cluster:COL}, {@code cluster:COL+COL} or {@code
   * conley:CUTOFF}, for least squares and instruments.
   */
  public FitOptions withVcov(String vcov) {
    return new FitOptions(
        new Estimation(
            request.method(),
            request.durbin(),
            request.allNeighbours(),
            Covariance.parse(vcov),
            request.kernel(),
            request.level()));
  }

  public FitOptions withKernel(ConleyKernel kernel) {
    return new FitOptions(
        new Estimation(
            request.method(),
            request.durbin(),
            request.allNeighbours(),
            request.covariance(),
            kernel,
            request.level()));
  }

  /**
   * Whether the lagged regressors take in everyone whose regressors are known, and not only the
   * rows of the regression.
   */
  public FitOptions withAllNeighbours(boolean all) {
    return new FitOptions(
        new Estimation(
            request.method(),
            request.durbin(),
            all,
            request.covariance(),
            request.kernel(),
            request.level()));
  }

  /** The level of the intervals: 0.05, the default, for those of 95%. */
  public FitOptions withLevel(double level) {
    return new FitOptions(
        new Estimation(
            request.method(),
            request.durbin(),
            request.allNeighbours(),
            request.covariance(),
            request.kernel(),
            level));
  }

  Estimation request() {
    return request;
  }
}
