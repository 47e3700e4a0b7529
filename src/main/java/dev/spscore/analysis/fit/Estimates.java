package dev.spscore.analysis.fit;

import static java.util.Objects.requireNonNull;

import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.LinearFit;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.support.Lists;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/**
 * Everything that a fit estimates.
 *
 * @param impacts empty without a lag of y or X
 */
public record Estimates(
    Map<String, Estimate> parameters,
    Map<String, Estimate> coefficients,
    Estimate variance,
    Map<String, Impact> impacts,
    JointLaw joint) {
  /** The name of a shock's share of the errors' variance, φ/(1 + φ). */
  public static final String SHOCK_SHARE = "shock_share";

  /** The regressors' estimates, by name. */
  static Map<String, Estimate> coefficients(LinearFit fit, Inference inference) {
    double[] errors = fit.errors();
    Map<String, Estimate> coefficients = new LinkedHashMap<>();
    for (int j = 0; j < errors.length; j++) {
      coefficients.put(fit.names().get(j), inference.of(fit.values()[j], errors[j]));
    }
    coefficients.remove(LinearFit.LAG);
    coefficients.remove(LinearFit.ERROR);
    return Collections.unmodifiableMap(coefficients);
  }

  /** Estimates with the same names, but without any figure. */
  Estimates unknown() {
    Estimate none = new Estimate(Double.NaN, OptionalDouble.empty());
    return new Estimates(
        Lists.byName(parameters.keySet(), name -> none),
        Lists.byName(coefficients.keySet(), name -> none),
        none,
        Lists.byName(impacts.keySet(), name -> new Impact(none, none, none)),
        joint.withoutEstimates());
  }

  Estimates withShockShare() {
    Estimate ratio = requireNonNull(parameters.get(Uncertainty.VARIANCE_RATIO));
    DoubleUnaryOperator share = value -> value / (1 + value);
    Map<String, Estimate> all = new LinkedHashMap<>(parameters);
    all.put(
        SHOCK_SHARE,
        Estimate.of(
            share.applyAsDouble(ratio.value()),
            ratio.standardError().orElse(Double.NaN) / Math.pow(1 + ratio.value(), 2),
            Double.NaN,
            share.applyAsDouble(ratio.confLow().orElse(Double.NaN)),
            share.applyAsDouble(ratio.confHigh().orElse(Double.NaN))));
    return new Estimates(Collections.unmodifiableMap(all), coefficients, variance, impacts, joint);
  }
}
