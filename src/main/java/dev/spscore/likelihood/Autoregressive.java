package dev.spscore.likelihood;

import dev.spscore.numeric.Vectors;
import dev.spscore.support.Names;
import dev.spscore.weights.Weights;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** y = λW₁y + Xβ + v, v = ρW₂v + ε, and the models with only one of the two parameters. */
public enum Autoregressive implements Estimator {
  LAG(true, false),
  ERROR(false, true),
  SARAR(true, true);

  private final boolean lag;
  private final boolean error;

  Autoregressive(boolean lag, boolean error) {
    this.lag = lag;
    this.error = error;
  }

  @Override
  public String id() {
    return Names.of(this);
  }

  @Override
  public boolean hasLag() {
    return lag;
  }

  @Override
  public boolean hasErrorStructure() {
    return error;
  }

  @Override
  public boolean allowsFixedEffects() {
    return true;
  }

  @Override
  public Optional<String> obstacle(Models models) {
    return AbsorbedFilter.obstacle(
            models.lagFilter(), models.residualMaker().effects(), models.periods())
        .or(
            () ->
                models.lagFilter().equals(models.errorFilter())
                    ? Optional.empty()
                    : AbsorbedFilter.obstacle(
                        models.errorFilter(), models.residualMaker().effects(), models.periods()));
  }

  @Override
  public ModelFit fit(Fits fits) {
    return AutoregressiveSearch.of(fits.models()).fit(this, fits.within());
  }

  @Override
  public Map<String, Double> parameters(ModelFit fit) {
    Map<String, Double> values = new LinkedHashMap<>();
    if (lag) {
      values.put(Uncertainty.LAG, fit.parameters().lag());
    }
    if (error) {
      values.put(Uncertainty.ERROR, fit.parameters().error());
    }
    return values;
  }

  @Override
  public Uncertainty uncertainty(Models models, ModelFit fit) {
    return Information.of(models).uncertainty(fit);
  }

  @Override
  public List<Determinant> determinants(Models models, ModelFit fit) {
    return determinants(AutoregressiveSearch.of(models), fit);
  }

  List<Determinant> determinants(AutoregressiveSearch search, ModelFit fit) {
    return parameters(fit).entrySet().stream()
        .map(
            each ->
                Determinant.of(
                    each.getKey(),
                    each.getKey().equals(Uncertainty.LAG)
                        ? search.lagFilter()
                        : search.errorFilter(),
                    each.getValue()))
        .toList();
  }

  @Override
  public double searchNanos(Models models) {
    return lag && error ? 1e6 : 2e4;
  }

  @Override
  public Mechanism mechanism(Models models, ModelFit fit) {
    double[] mean = models.basis().combine(fit.coordinates());
    double lambda = lag ? fit.parameters().lag() : 0;
    double rho = error ? fit.parameters().error() : 0;
    SpatialFilter lagFilter = models.lagFilter();
    SpatialFilter errorFilter = models.errorFilter();
    Weights weights = (lag ? lagFilter : errorFilter).weights();
    Optional<Mechanism> sideBySide =
        (lag && error) || weights.spectrum().isPresent()
            ? Optional.empty()
            : RelaxedMechanism.of(
                weights.listed().rows(), lambda + rho, () -> lagFilter.solve(lambda, mean));
    return sideBySide.orElseGet(
        () ->
            Mechanism.of(
                shocks ->
                    lagFilter.solve(
                        lambda, Vectors.plus(mean, 1, errorFilter.solve(rho, shocks)))));
  }
}
