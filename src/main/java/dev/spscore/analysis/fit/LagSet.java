package dev.spscore.analysis.fit;

import static java.util.Objects.requireNonNull;

import dev.spscore.likelihood.Profile;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.numeric.Chebyshev;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.robust.InvertedTest;
import dev.spscore.support.Lists;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of a weakly identified lag that the data do not reject, and what they mean for the
 * other estimates. A value of any estimate is in its interval if, at some lag, the lag's χ²
 * statistic and the square of its own z stay below the critical value together.
 *
 * @param lags the tested lags, in increasing order
 * @param statistics the χ² statistic that tests each of them
 * @param interval from the least to the greatest lag that is not rejected; empty if all are
 * @param range where a lag may lie
 */
public record LagSet(
    double[] lags,
    double[] statistics,
    Optional<Interval> interval,
    Interval range,
    double critical,
    double atZero) {
  private static final int POINTS = 41;

  /** The set of lags that the likelihood ratio does not reject. */
  static LagSet of(Profile profile, Interval range, Inference inference) {
    return of(
        profile::ratio,
        most -> Optional.of(profile.hull(most)),
        List.of(profile.estimate()),
        range,
        inference.critical());
  }

  /** The set of lags that the robust score does not reject. */
  static LagSet of(InvertedTest test, Interval range, Inference inference) {
    List<Double> inside =
        test.pieces().stream()
            .flatMapToDouble(piece -> DoubleStream.of(points(piece)))
            .boxed()
            .toList();
    return of(test::statistic, test::hull, inside, range, inference.critical());
  }

  /**
   * Builds the set from the statistic of any lag. Wider and wider sets are sampled, since small
   * p-values are decided far out.
   */
  private static LagSet of(
      DoubleUnaryOperator statistic,
      DoubleFunction<Optional<Interval>> hull,
      List<Double> inside,
      Interval range,
      double critical) {
    double[] lags =
        DoubleStream.concat(
                inside.stream().mapToDouble(lag -> lag),
                DoubleStream.of(1, 4, 16, 64, 400)
                    .flatMap(
                        factor ->
                            DoubleStream.of(
                                hull.apply(factor * critical)
                                    .map(LagSet::points)
                                    .orElse(new double[0]))))
            .sorted()
            .distinct()
            .toArray();
    return new LagSet(
        lags,
        Vectors.each(lags, statistic),
        hull.apply(critical),
        range,
        critical,
        statistic.applyAsDouble(0));
  }

  /** Whether the lag is as near to an end of its range as any lag that is tested. */
  private boolean isAtEnd(double lag) {
    return !(Math.abs(range.toLine(lag)) < InvertedTest.REACH - 1e-3);
  }

  boolean reachesEnd() {
    return interval.filter(set -> isAtEnd(set.lower()) || isAtEnd(set.upper())).isPresent();
  }

  private static double[] points(Interval range) {
    return Vectors.of(
        POINTS,
        j ->
            range.lower()
                + (range.upper() - range.lower()) * (1 + Chebyshev.node(j, POINTS - 1)) / 2);
  }

  /**
   * The usual estimates, with p-values and intervals combined from the estimates at each given lag.
   */
  Estimates widen(Estimates usual, DoubleFunction<Estimates> atLag, Inference inference) {
    List<Estimates> given =
        Lists.of(interval.isEmpty() ? 0 : lags.length, at -> atLag.apply(lags[at]));
    BiFunction<Function<Estimates, @Nullable Estimate>, Boolean, Estimate> widened =
        (part, isImpact) ->
            widen(
                requireNonNull(part.apply(usual)),
                Lists.map(given, all -> Optional.ofNullable(part.apply(all))),
                isImpact,
                inference);
    Map<String, Estimate> parameters =
        Lists.byName(
            usual.parameters().keySet(),
            name -> widened.apply(all -> all.parameters().get(name), false));
    Estimate lag = requireNonNull(usual.parameters().get(Uncertainty.LAG));
    parameters.put(
        Uncertainty.LAG,
        Estimate.of(
            lag.value(),
            lag.standardError().orElse(Double.NaN),
            interval.isEmpty() ? Double.NaN : inference.pValue(atZero),
            interval.map(Interval::lower).orElse(Double.NaN),
            interval.map(Interval::upper).orElse(Double.NaN)));
    BiFunction<String, Function<Impact, Estimate>, Estimate> impact =
        (name, kind) ->
            widened.apply(
                all -> Optional.ofNullable(all.impacts().get(name)).map(kind).orElse(null), true);
    return new Estimates(
        Collections.unmodifiableMap(parameters),
        Collections.unmodifiableMap(
            Lists.byName(
                usual.coefficients().keySet(),
                name -> widened.apply(all -> all.coefficients().get(name), false))),
        widened.apply(Estimates::variance, false),
        Collections.unmodifiableMap(
            Lists.byName(
                usual.impacts().keySet(),
                name ->
                    new Impact(
                        impact.apply(name, Impact::direct),
                        impact.apply(name, Impact::indirect),
                        impact.apply(name, Impact::total)))),
        usual
            .joint()
            .overLags(
                Lists.of(
                    given.size(),
                    at -> new JointLaw.AtLag(statistics[at], given.get(at).joint().fit()))));
  }

  /**
   * One estimate, with a p-value and an interval that allow for every lag. An impact grows without
   * bound as the lag nears an end of its range, so an extreme found there is no end of its
   * interval.
   */
  private Estimate widen(
      Estimate usual, List<Optional<Estimate>> given, boolean isImpact, Inference inference) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double lagAtLow = 0;
    double lagAtHigh = 0;
    double least = Double.POSITIVE_INFINITY;
    double before = Double.NaN;
    boolean variance = false;
    for (int at = 0; at < given.size(); at++) {
      Estimate own = given.get(at).orElse(null);
      if (own == null || own.standardError().isEmpty()) {
        continue;
      }
      variance |= own.pValue().isEmpty();
      double error = own.standardError().getAsDouble();
      if (statistics[at] <= critical * (1 + 1e-6)) {
        double reach = error * Math.sqrt(Math.max(0, critical - statistics[at]));
        lagAtLow = own.value() - reach < low ? lags[at] : lagAtLow;
        lagAtHigh = own.value() + reach > high ? lags[at] : lagAtHigh;
        low = Math.min(low, own.value() - reach);
        high = Math.max(high, own.value() + reach);
      }
      // Where the estimate changes its sign, it is zero at some lag in between.
      double crossing =
          own.value() * before < 0 ? Math.max(statistics[at], statistics[at - 1]) : least;
      least =
          Math.min(Math.min(least, crossing), statistics[at] + Math.pow(own.value() / error, 2));
      before = own.value();
    }
    return Estimate.of(
        usual.value(),
        usual.standardError().orElse(Double.NaN),
        variance || Double.isNaN(before) ? Double.NaN : inference.pValue(least),
        isImpact && isAtEnd(lagAtLow) ? Double.NaN : variance ? Math.max(0, low) : low,
        isImpact && isAtEnd(lagAtHigh) ? Double.NaN : high);
  }
}
