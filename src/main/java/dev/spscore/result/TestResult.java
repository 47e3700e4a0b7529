package dev.spscore.result;

import dev.spscore.option.Alternative;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * One test.
 *
 * @param test its name, such as {@code lm-error}
 * @param statistic empty when the test is undefined for these data, and then there is a reason
 * @param distribution {@code normal}, {@code chi2}, {@code chi2-mixture} or {@code exact}
 * @param alternative the side on which this test rejected, whatever was asked for
 * @param details further figures by name, such as Moran's I on its own scale
 */
public record TestResult(
    String test,
    OptionalDouble statistic,
    String distribution,
    OptionalInt degreesOfFreedom,
    Alternative alternative,
    OptionalDouble pValue,
    Optional<BootstrapResult> bootstrap,
    Map<String, Double> details,
    Optional<String> reason) {

  /** The square of a signed statistic, which is what other packages print. */
  public OptionalDouble chiSquared() {
    return distribution.equals("normal") && statistic.isPresent()
        ? OptionalDouble.of(statistic.getAsDouble() * statistic.getAsDouble())
        : OptionalDouble.empty();
  }

  /** The bootstrap p-value where there is one, and otherwise the asymptotic one. */
  public OptionalDouble preferredPValue() {
    return bootstrap.map(BootstrapResult::pValue).filter(OptionalDouble::isPresent).orElse(pValue);
  }
}
