package dev.spscore.likelihood;

import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A model, and all that is particular to fitting it. Implementations hold no state. */
public interface Estimator extends Serializable {
  /** The name that users type. */
  String id();

  /** Throws {@link NumericalFailure} if the fit does not converge. */
  ModelFit fit(Fits fits);

  /** The parameters beside β and σ², by their names in the output. */
  Map<String, Double> parameters(ModelFit fit);

  Uncertainty uncertainty(Models models, ModelFit fit);

  /** The log-determinants in the likelihood. */
  List<Determinant> determinants(Models models, ModelFit fit);

  /** Whether it has a lag of the outcome, and so uses W₁. */
  default boolean hasLag() {
    return false;
  }

  /** The same model without lagged regressors; itself if it has none. */
  default Estimator plain() {
    return this;
  }

  default boolean lagsRegressors() {
    return !plain().equals(this);
  }

  /** Whether it uses W₂. */
  default boolean hasErrorStructure() {
    return true;
  }

  default boolean hasRandomEffects() {
    return false;
  }

  /** Whether it can be fitted to a panel without random effects, or with effects absorbed. */
  default boolean allowsFixedEffects() {
    return false;
  }

  /** Why it cannot be fitted to this design, if it cannot. */
  default Optional<String> obstacle(Models models) {
    return Optional.empty();
  }

  /** A rough time for the search, beside the passes over the rows. */
  default double searchNanos(Models models) {
    return 2e4;
  }

  /** How this model turns shocks into a response, with the parameters of a fit of any model. */
  default Mechanism mechanism(Models models, ModelFit fit) {
    double[] mean = models.basis().combine(fit.coordinates());
    return Mechanism.of(shocks -> Vectors.plus(mean, 1, shocks));
  }
}
