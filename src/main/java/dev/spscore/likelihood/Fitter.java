package dev.spscore.likelihood;

import dev.spscore.numeric.Interval;
import java.util.List;

/** Fits models to one response, and says how sure each fit is. */
public interface Fitter {
  /** Throws {@link NumericalFailure} if the fit does not converge. */
  ModelFit of(Estimator estimator);

  Uncertainty uncertainty(ModelFit fit);

  List<Determinant> determinants(ModelFit fit);

  /** Boundaries, and how close an approximation is. */
  List<String> notes(ModelFit fit);

  /** Where the lag, or else the error parameter, may lie. */
  Interval admissible(boolean lag);
}
