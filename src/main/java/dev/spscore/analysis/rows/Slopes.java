package dev.spscore.analysis.rows;

import static java.util.Objects.requireNonNull;

import dev.spscore.likelihood.Uncertainty;
import dev.spscore.option.ErrorProcess;
import dev.spscore.option.Model;
import dev.spscore.result.Coefficient;
import dev.spscore.result.Estimate;
import dev.spscore.result.RegressionSummary;
import dev.spscore.support.Lists;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The estimates that a row's residual follows from. Those that the model lacks are zero.
 *
 * @param errors what the errors share; a row's residual is free of the shared part if they are
 *     autoregressive or have a group's shock
 * @param shared ρ for autoregressive errors, and the variance ratio φ for a shock
 */
public record Slopes(
    Map<String, Double> coefficients, double lag, ErrorProcess errors, double shared) {
  public static Slopes of(RegressionSummary regression) {
    return new Slopes(
        regression.coefficients().stream()
            .collect(Collectors.toMap(Coefficient::name, Coefficient::estimate)),
        0,
        ErrorProcess.INDEPENDENT,
        0);
  }

  public static Slopes of(
      Model model, Map<String, Estimate> coefficients, Map<String, Estimate> parameters) {
    ToDoubleFunction<String> parameter =
        name -> Optional.ofNullable(parameters.get(name)).map(Estimate::value).orElse(0.0);
    return new Slopes(
        Lists.byName(coefficients.keySet(), name -> requireNonNull(coefficients.get(name)).value()),
        parameter.applyAsDouble(Uncertainty.LAG),
        model.errors(),
        parameter.applyAsDouble(model.hasShock() ? Uncertainty.VARIANCE_RATIO : Uncertainty.ERROR));
  }

  double of(String regressor) {
    return coefficients.getOrDefault(regressor, 0.0);
  }

  /** False where a weakly identified lag has left only intervals. */
  public boolean areKnown() {
    return !Double.isNaN(lag);
  }
}
