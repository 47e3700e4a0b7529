package dev.spscore.likelihood;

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

  /** Where the lag, or else the error parameter, may lie. */
  Interval admissible(boolean lag);

  /** Whether one parameter is positive, and the other further below zero than any can be above. */
  default boolean parametersCancel(ModelFit fit) {
    double lag = fit.lag() / admissible(true).upper();
    double error = fit.error() / admissible(false).upper();
    return Math.min(lag, error) < -1 && Math.max(lag, error) > 0;
  }
}
