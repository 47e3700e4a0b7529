package dev.spscore.result;

import java.util.List;
import java.util.OptionalDouble;

/**
 * The least-squares fit. Under fixed effects it is the within fit, and for other panels the pooled.
 *
 * @param rSquared about the mean if the regressors span a constant, and otherwise about zero
 * @param sigma the residual standard error, on the degrees of freedom below; NaN for a logit,
 *     probit or Poisson model
 * @param residualTests {@code jarque-bera}, {@code breusch-pagan} and {@code koenker}
 * @param degreesOfFreedom the rows, less the independent regressors and effects
 */
public record RegressionSummary(
    List<Coefficient> coefficients,
    OptionalDouble rSquared,
    OptionalDouble adjustedRSquared,
    double sigma,
    List<TestResult> residualTests,
    int degreesOfFreedom) {}
