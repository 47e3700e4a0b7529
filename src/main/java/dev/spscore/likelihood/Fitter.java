package dev.spscore.likelihood;

import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Interval;
import dev.spscore.option.Model;
import java.util.List;

/** Fits models to one response, and says how sure each fit is. */
public interface Fitter {
  /** Throws {@link NumericalFailure} if the fit does not converge. */
  ModelFit of(Model model);

  Uncertainty uncertainty(ModelFit fit);

  List<Determinant> determinants(ModelFit fit);

  /** Boundaries, and how close an approximation is. */
  List<String> notes(ModelFit fit);

  /** For a fit of the error model. */
  Hausman hausman(ModelFit fit);

  /** Where the lag, or else the error parameter, may lie. */
  Interval admissible(boolean lag);

  /** The model's likelihood in the lag, or else in the error parameter. It must have that one. */
  Profile profile(Model model, boolean lag);

  /**
   * The same response on that design, with the lags of its varying regressors among the regressors.
   */
  WithContext withContext(BlockDesign design);

  /**
   * For a fitter with context, on groups: the log-likelihood of a shock that goes with the groups'
   * mean regressors, as it does when units are sorted into groups. Those means count the unit
   * itself, which context does not.
   */
  default double sortedLogLikelihood() {
    return Double.NEGATIVE_INFINITY;
  }

  /** Its fitter's models all have that context, though their names do not say so. */
  record WithContext(Context context, Fitter fitter) {}

  /** Whether one parameter is positive, and the other further below zero than any can be above. */
  default boolean parametersCancel(ModelFit fit) {
    return cancel(fit.lag() / admissible(true).upper(), fit.error() / admissible(false).upper());
  }

  /** The same for each as a share of its range's upper end. */
  static boolean cancel(double lag, double error) {
    return Math.min(lag, error) < -1 && Math.max(lag, error) > 0;
  }
}
