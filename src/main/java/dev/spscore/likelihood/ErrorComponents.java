package dev.spscore.likelihood;

import dev.spscore.support.Names;
import java.util.List;
import java.util.Map;

/** Spatial error components, whose covariance is σ²(I + φWW') with φ ≥ 0. */
public enum ErrorComponents implements Estimator {
  SEC;

  @Override
  public String id() {
    return Names.of(this);
  }

  @Override
  public ModelFit fit(Fits fits) {
    return ComponentsSearch.of(fits.models()).fit(fits.response());
  }

  @Override
  public Map<String, Double> parameters(ModelFit fit) {
    return Map.of(Uncertainty.VARIANCE_RATIO, fit.parameters().varianceRatio());
  }

  @Override
  public Uncertainty uncertainty(Models models, ModelFit fit) {
    return ComponentsSearch.of(models).uncertainty(fit);
  }

  @Override
  public List<Determinant> determinants(Models models, ModelFit fit) {
    return List.of(
        new Determinant(
            Uncertainty.VARIANCE_RATIO,
            ComponentsSearch.of(models).logDeterminant(),
            -fit.parameters().varianceRatio(),
            0.5));
  }
}
