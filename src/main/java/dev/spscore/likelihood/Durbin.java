package dev.spscore.likelihood;

import dev.spscore.support.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Models with lagged regressors. Once those are in the design, each is fitted as the model without
 * them.
 */
@SuppressWarnings("ImmutableEnumChecker") // Estimators hold no state.
public enum Durbin implements Estimator {
  SLX(Ordinary.OLS),
  DURBIN(Autoregressive.LAG),
  DURBIN_ERROR(Autoregressive.ERROR);

  private final Estimator plain;

  Durbin(Estimator plain) {
    this.plain = plain;
  }

  @Override
  public String id() {
    return Names.of(this);
  }

  @Override
  public Estimator plain() {
    return plain;
  }

  @Override
  public boolean hasLag() {
    return plain.hasLag();
  }

  @Override
  public boolean hasErrorStructure() {
    return plain.hasErrorStructure();
  }

  @Override
  public boolean allowsFixedEffects() {
    return true;
  }

  @Override
  public Optional<String> obstacle(Models models) {
    return plain.obstacle(models);
  }

  @Override
  public ModelFit fit(Fits fits) {
    return fits.of(plain);
  }

  @Override
  public Map<String, Double> parameters(ModelFit fit) {
    return plain.parameters(fit);
  }

  @Override
  public Uncertainty uncertainty(Models models, ModelFit fit) {
    return plain.uncertainty(models, fit);
  }

  @Override
  public List<Determinant> determinants(Models models, ModelFit fit) {
    return plain.determinants(models, fit);
  }
}
