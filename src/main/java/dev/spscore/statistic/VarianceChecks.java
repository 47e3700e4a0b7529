package dev.spscore.statistic;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.SpanningEffects;
import dev.spscore.statistic.traces.ScoreVariance;
import java.util.List;
import java.util.Optional;

/**
 * Checks whether the errors' variances differ in a way that misleads a fit which assumes them
 * equal. The constructor asks for the sums.
 */
public final class VarianceChecks {
  /**
   * How many regressors are checked. Later ones are mostly dummies, and each check is one more
   * chance of a false alarm.
   */
  private static final int MOST_REGRESSORS = 10;

  private final List<Later<ScoreVariance.Inflation>> bySlope;
  private final Later<Boolean> clustered;
  private final Later<Sizes> bySize;

  /**
   * How the variance goes with each row's sum of squared weights, and the total of the squared
   * weights.
   */
  private record Sizes(ScoreVariance.Inflation inflation, double squaredWeights) {}

  /**
   * Checks errors that the model takes to be independent and of one variance, in a fit with or
   * without a spatial parameter.
   */
  public VarianceChecks(BlockDesign design, Field errors, boolean spatial) {
    Blocks blocks = design.blocks();
    bySlope =
        design.regressors().stream()
            .limit(MOST_REGRESSORS)
            .map(q -> ScoreVariance.ofLinear(design, q, errors))
            .toList();
    clustered =
        spatial
            ? ScoreVariance.ofQuadratic(design, errors).map(AssumptionChecks::inflates)
            : Later.of(false);
    Field weights = blocks.rowSums(2);
    bySize =
        spatial
            ? blocks
                .dot(weights, Field.ones())
                .and(
                    ScoreVariance.ofLinear(design, weights.map(Math::sqrt), errors),
                    (total, inflation) -> new Sizes(inflation, total))
            : Later.of(new Sizes(new ScoreVariance.Inflation(1, 0), 0));
  }

  /**
   * How the variances mislead a fit with the given largest spatial parameter, in words; empty if
   * they do not.
   */
  public Optional<String> complaint(double parameter) {
    Sizes sizes = bySize.get();
    double excess = Math.abs(sizes.inflation.factor() - 1);
    // The diagonal of W(I − aW)⁻¹ is about a times the squared weights, and gives the score this
    // mean in standard deviations.
    double shift = Math.abs(parameter) * excess * Math.sqrt(sizes.squaredWeights / 2);
    if (Math.abs(sizes.inflation.z()) > AssumptionChecks.CLEAR
        && excess > 1e-6
        && (excess > 0.05 || shift > SpanningEffects.WORST_SHIFT)) {
      return Optional.of(
          "the errors' variance %s with the number of neighbours, which biases the likelihood and its standard errors"
              .formatted(sizes.inflation.factor() > 1 ? "falls" : "rises"));
    }
    return Optional.of(
            "the errors' variances differ in a way that makes these standard errors too small")
        .filter(
            text ->
                clustered.get()
                    || bySlope.stream().map(Later::get).anyMatch(AssumptionChecks::inflates));
  }
}
