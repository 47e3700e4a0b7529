package dev.spscore.analysis.fit;

import static java.util.Objects.requireNonNull;

import dev.spscore.likelihood.Profile;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.numeric.Chebyshev;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Estimate;
import dev.spscore.result.Impact;
import dev.spscore.support.Lists;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of a weakly identified lag that the data do not reject, and what they mean for the
 * other estimates. A value of any estimate is in its interval if, at some lag, the lag's χ²
 * statistic and the square of its own z stay below the critical value together.
 *
 * @param lags increasing
 * @param statistics the χ² statistic that tests each of them
 * @param interval from the least to the greatest lag that is not rejected
 */
public record LagSet(
    double[] lags, double[] statistics, Interval interval, double critical, double atZero) {
  private static final int POINTS = 41;

  /**
   * From the likelihood ratio. Wider and wider sets are sampled, since small p-values are decided
   * far out.
   */
  static LagSet of(Profile profile, Inference inference) {
    double critical = inference.critical();
    double[] lags =
        DoubleStream.concat(
                DoubleStream.of(profile.estimate()),
                DoubleStream.of(1, 4, 16, 64, 400)
                    .flatMap(factor -> DoubleStream.of(points(profile.hull(factor * critical)))))
            .sorted()
            .distinct()
            .toArray();
    return new LagSet(
        lags,
        Vectors.each(lags, profile::ratio),
        profile.hull(critical),
        critical,
        profile.ratio(0));
  }

  private static double[] points(Interval range) {
    return Vectors.of(
        POINTS,
        j ->
            range.lower()
                + (range.upper() - range.lower()) * (1 + Chebyshev.node(j, POINTS - 1)) / 2);
  }

  /** The usual estimates, with p-values and intervals from those at each given lag. */
  Estimates widen(Estimates usual, DoubleFunction<Estimates> atLag, Inference inference) {
    List<Estimates> given = Lists.of(lags.length, at -> atLag.apply(lags[at]));
    Function<Function<Estimates, @Nullable Estimate>, Estimate> widened =
        part ->
            widen(requireNonNull(part.apply(usual)), at -> part.apply(given.get(at)), inference);
    Map<String, Estimate> parameters =
        Lists.byName(
            usual.parameters().keySet(), name -> widened.apply(all -> all.parameters().get(name)));
    Estimate lag = requireNonNull(usual.parameters().get(Uncertainty.LAG));
    parameters.put(
        Uncertainty.LAG,
        Estimate.of(
            lag.value(),
            lag.standardError().orElse(Double.NaN),
            inference.pValue(atZero),
            interval.lower(),
            interval.upper()));
    BiFunction<String, Function<Impact, Estimate>, Estimate> impact =
        (name, kind) ->
            widened.apply(
                all -> Optional.ofNullable(all.impacts().get(name)).map(kind).orElse(null));
    return new Estimates(
        Collections.unmodifiableMap(parameters),
        Collections.unmodifiableMap(
            Lists.byName(
                usual.coefficients().keySet(),
                name -> widened.apply(all -> all.coefficients().get(name)))),
        widened.apply(Estimates::variance),
        Collections.unmodifiableMap(
            Lists.byName(
                usual.impacts().keySet(),
                name ->
                    new Impact(
                        impact.apply(name, Impact::direct),
                        impact.apply(name, Impact::indirect),
                        impact.apply(name, Impact::total)))));
  }

  private Estimate widen(
      Estimate usual, IntFunction<@Nullable Estimate> given, Inference inference) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    double before = Double.NaN;
    for (int at = 0; at < lags.length; at++) {
      Estimate own = given.apply(at);
      if (own == null || own.standardError().isEmpty()) {
        continue;
      }
      double error = own.standardError().getAsDouble();
      if (statistics[at] <= critical * (1 + 1e-6)) {
        double reach = error * Math.sqrt(Math.max(0, critical - statistics[at]));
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
    boolean variance = usual.pValue().isEmpty() && usual.standardError().isPresent();
    return Estimate.of(
        usual.value(),
        usual.standardError().orElse(Double.NaN),
        variance ? Double.NaN : inference.pValue(least),
        variance ? Math.max(0, low) : low,
        high);
  }
}
