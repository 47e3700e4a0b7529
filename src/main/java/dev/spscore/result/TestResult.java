package dev.spscore.result;

import dev.spscore.option.Alternative;
import dev.spscore.support.Numbers;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * One test.
 *
 * @param test the test's name, such as {@code lm-error}
 * @param statistic empty when the test is undefined for these data, and then there is a reason
 * @param distribution {@code normal}, {@code chi2}, {@code chi2-mixture} or {@code exact}
 * @param alternative the side on which this test rejected, whatever was asked for
 * @param details further figures by name, such as Moran's I on its own scale
 * @param cautions why its p-value cannot be trusted on these data; empty if nothing speaks against
 *     it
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
    Optional<String> reason,
    List<Caution> cautions) {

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

  /** Whether the test has a bootstrap with enough replications to reject at the given level. */
  public boolean hasBootstrapFor(double level) {
    int tails = alternative == Alternative.TWO_SIDED ? 2 : 1;
    return bootstrap
        .filter(
            drawn ->
                drawn.pValue().isPresent()
                    && tails <= (level + 1e-12) * (drawn.replications() - drawn.failed() + 1))
        .isPresent();
  }

  /**
   * The p-value to compare with the given level: the bootstrap's if it has enough replications to
   * reject at that level, and otherwise the asymptotic one.
   */
  public OptionalDouble pValueFor(double level) {
    return hasBootstrapFor(level) ? preferredPValue() : pValue;
  }

  public boolean rejectsAt(double level) {
    return pValueFor(level).orElse(1) <= level + 1e-12;
  }

  /** Internal: a copy of this result with other details and cautions. */
  public TestResult with(Map<String, Double> figures, List<Caution> marks) {
    return new TestResult(
        test,
        statistic,
        distribution,
        degreesOfFreedom,
        alternative,
        pValue,
        bootstrap,
        figures,
        reason,
        marks);
  }

  /**
   * Internal: a χ² test without a bootstrap. If its statistic is not finite, the test is undefined
   * and {@code whyUndefined} is the reason.
   */
  public static TestResult chiSquared(String name, double statistic, int df, String whyUndefined) {
    boolean defined = df > 0 && Double.isFinite(statistic);
    double p = defined ? ChiSquaredDistribution.of(df).survivalProbability(statistic) : Double.NaN;
    return new TestResult(
        name,
        Numbers.ifFinite(defined ? statistic : Double.NaN),
        "chi2",
        OptionalInt.of(df),
        Alternative.GREATER,
        Numbers.ifFinite(p),
        Optional.empty(),
        Map.of(),
        Optional.of(whyUndefined).filter(why -> !defined),
        List.of());
  }
}
