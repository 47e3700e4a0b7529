package dev.spscore.likelihood;

import dev.spscore.model.BlockDesign;
import dev.spscore.numeric.Interval;
import dev.spscore.option.Model;
import java.util.List;

/** Fits models to one response, and says how sure each fit is. */
public interface Fitter {
  /** The model's fit. Throws {@link NumericalFailure} if the fit does not converge. */
  ModelFit of(Model model);

  Uncertainty uncertainty(ModelFit fit);

  List<Determinant> determinants(ModelFit fit);

  /** Notes on estimates that lie on a boundary, and on how close an approximation is. */
  List<String> notes(ModelFit fit);

  /** The comparison of least squares with a fit of the error model. */
  Hausman hausman(ModelFit fit);

  /** Where the lag may lie if {@code lag}, and otherwise where the error parameter may. */
  Interval admissible(boolean lag);

  /**
   * The model's profile likelihood in the lag if {@code lag}, and otherwise in the error parameter.
   * The model must have that parameter.
   */
  Profile profile(Model model, boolean lag);

  /**
   * A fitter of the same response, with the lags of the design's varying regressors added to the
   * regressors.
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

  /** A context with a fitter whose models all include it, though their names do not say so. */
  record WithContext(Context context, Fitter fitter) {}

  /**
   * Whether one of λ and ρ is positive, and the other is further below zero than its range reaches
   * above.
   */
  default boolean parametersCancel(ModelFit fit) {
    return cancel(fit.lag() / admissible(true).upper(), fit.error() / admissible(false).upper());
  }

  /** As {@link #parametersCancel}, for λ and ρ given as shares of their ranges' upper ends. */
  static boolean cancel(double lag, double error) {
    return Math.min(lag, error) < -1 && Math.max(lag, error) > 0;
  }
}
