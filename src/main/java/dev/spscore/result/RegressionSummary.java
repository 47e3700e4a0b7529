package dev.spscore.result;

import java.util.List;
import java.util.OptionalDouble;

/**
 * The least-squares fit. Under fixed effects it is the within fit, and for other panels the pooled.
 *
 * @param rSquared about the mean if the regressors span a constant, and otherwise about zero
 * @param sigma the residual standard error, on n − k degrees of freedom
 * @param residualTests {@code jarque-bera}, {@code breusch-pagan} and {@code koenker}
 */
public record RegressionSummary(
    List<Coefficient> coefficients,
    OptionalDouble rSquared,
    OptionalDouble adjustedRSquared,
    double sigma,
    List<TestResult> residualTests) {}
