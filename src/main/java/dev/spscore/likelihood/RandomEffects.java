package dev.spscore.likelihood;

import dev.spscore.support.Names;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The random-effects panel models of Baltagi, Egger and Pfaffermayr (2006). */
public enum RandomEffects implements Estimator {
  RE,
  RE_ANSELIN,
  RE_KKP,
  RE_GENERAL;

  @Override
  public String id() {
    return Names.of(this);
  }

  @Override
  public boolean hasRandomEffects() {
    return true;
  }

  /**
   * Whether effects and remainders differ in their spatial parameter, which takes a factorization.
   */
  boolean isCoupled() {
    return this == RE_ANSELIN || this == RE_GENERAL;
  }

  @Override
  public Optional<String> obstacle(Models models) {
    return isCoupled() ? PanelSearch.of(models).couplingObstacle(id()) : Optional.empty();
  }

  @Override
  public ModelFit fit(Fits fits) {
    return PanelSearch.of(fits.models()).fit(this, fits);
  }

  @Override
  public Map<String, Double> parameters(ModelFit fit) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put(Uncertainty.VARIANCE_RATIO, fit.parameters().varianceRatio());
    if (this == RE_KKP || this == RE_GENERAL) {
      values.put(Uncertainty.EFFECT_ERROR, fit.parameters().effectError());
    }
    if (this != RE) {
      values.put(Uncertainty.ERROR, fit.parameters().error());
    }
    return values;
  }

  @Override
  public Uncertainty uncertainty(Models models, ModelFit fit) {
    Uncertainty found = new PanelInformation(PanelSearch.of(models)).uncertainty(this, fit);
    if (this != RE_KKP) {
      return found;
    }
    Map<String, Double> errors = new HashMap<>(found.errors());
    errors.put(Uncertainty.EFFECT_ERROR, found.error(Uncertainty.ERROR));
    return new Uncertainty(found.coordinates(), found.shared(), errors, found.traceError());
  }

  @Override
  public List<Determinant> determinants(Models models, ModelFit fit) {
    return this == RE
        ? List.of()
        : List.of(
            Determinant.of(Uncertainty.ERROR, models.errorFilter(), fit.parameters().error()));
  }

  @Override
  public double searchNanos(Models models) {
    return switch (this) {
      case RE -> 0;
      case RE_KKP -> 300_000;
      case RE_ANSELIN, RE_GENERAL -> 50 * (20_000 + PanelSearch.of(models).coupling().work());
    };
  }
}
