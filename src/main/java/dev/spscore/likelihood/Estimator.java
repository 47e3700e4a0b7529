package dev.spscore.likelihood;

import dev.spscore.option.Model;
import java.io.Serializable;
import java.util.List;

/**
 * Fits the models that have one kind of errors, on one design. {@link Models#estimator} says which
 * serves a model.
 */
interface Estimator extends Serializable {
  /**
   * Fits a model that has no context. Throws {@link NumericalFailure} if the fit does not converge.
   */
  ModelFit fit(Model model, Fits fits);

  Uncertainty uncertainty(ModelFit fit);

  /** The log-determinants in the likelihood. */
  List<Determinant> determinants(ModelFit fit);
}
