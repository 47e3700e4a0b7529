package dev.spscore.analysis.fit;

import static java.util.Objects.requireNonNull;

import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.LinearFit;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.FitTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** The joint law of a fit's estimates, which gives their covariance matrix and Wald's tests. */
public final class JointLaw {
  private final LinearFit fit;
  private final Inference inference;

  /** The fits at given lags; present where the lag is too weakly identified for a normal law. */
  private final Optional<List<AtLag>> overLags;

  /** The fit at a given lag, and the χ² statistic that tests that lag. */
  record AtLag(double statistic, LinearFit fit) {}

  /**
   * A function of the estimates that is zero under a hypothesis, with its slope in each of them.
   */
  record Restriction(double value, Map<String, Double> slopes) {}

  /**
   * The values of some restrictions at one fit, in units of their standard errors, and the inverse
   * of their correlation matrix.
   */
  private record Distance(double[] values, double[][] inverse) {
    static Distance of(LinearFit fit, List<Restriction> restrictions) {
      // Scaled first, so that a regressor's units cannot overflow a variance.
      double[] units = Vectors.of(restrictions, each -> 1 / fit.errorOf(each.slopes));
      List<Map<String, Double>> scaled =
          Lists.of(
              units.length,
              at -> {
                Map<String, Double> slopes = new HashMap<>(restrictions.get(at).slopes);
                slopes.replaceAll((name, slope) -> slope * units[at]);
                return slopes;
              });
      return new Distance(
          Vectors.product(units, Vectors.of(restrictions, Restriction::value)),
          Matrices.inverse(fit.covariance(scaled)));
    }

    double form(double[] a, double[] b) {
      return Vectors.dot(a, Vectors.dots(inverse, b));
    }
  }

  JointLaw(LinearFit fit, Inference inference) {
    this(fit, inference, Optional.empty());
  }

  private JointLaw(LinearFit fit, Inference inference, Optional<List<AtLag>> overLags) {
    this.fit = fit;
    this.inference = inference;
    this.overLags = overLags;
  }

  /** The degrees of freedom of Student's law for the estimates; infinite for the normal law. */
  public double freedom() {
    return inference.freedom();
  }

  LinearFit fit() {
    return fit;
  }

  JointLaw overLags(List<AtLag> increasing) {
    return new JointLaw(fit, inference, Optional.of(increasing));
  }

  JointLaw withoutEstimates() {
    double[] unknown = Vectors.filled(fit.values().length, Double.NaN);
    return new JointLaw(
        new LinearFit(
            fit.names(),
            unknown,
            Vectors.map(fit.loadings(), own -> Vectors.times(Double.NaN, own)),
            fit.ofScores()),
        inference);
  }

  boolean hasWeakLag() {
    return overLags.isPresent();
  }

  /**
   * Maps the names that a reader sees to the estimates' internal names. A regressor called lag or
   * error keeps that name.
   */
  Map<String, String> names() {
    Map<String, String> names = Lists.byName(fit.regressors(), name -> name);
    for (String own :
        Lists.filter(List.of(LinearFit.LAG, LinearFit.ERROR), fit.names()::contains)) {
      String usual = own.equals(LinearFit.LAG) ? Uncertainty.LAG : Uncertainty.ERROR;
      names.put(names.containsKey(usual) ? "(" + usual + ")" : usual, own);
    }
    return names;
  }

  /** The covariance matrix by name, of all estimates but those in {@code without}. */
  public Map<String, Map<String, Double>> covariance(Set<String> without) {
    Map<String, String> names = names();
    names.keySet().removeAll(without);
    double[][] matrix = fit.covariance(Lists.map(names.values(), own -> Map.of(own, 1.0)));
    Map<String, Integer> places = new HashMap<>();
    names.keySet().forEach(name -> places.put(name, places.size()));
    ToIntFunction<String> place = name -> requireNonNull(places.get(name));
    return Lists.byName(
        names.keySet(),
        row ->
            Lists.byName(
                names.keySet(),
                column ->
                    matrix[Math.max(place.applyAsInt(row), place.applyAsInt(column))][
                        Math.min(place.applyAsInt(row), place.applyAsInt(column))]));
  }

  /** Wald's test that all the given restrictions hold. */
  FitTest test(
      String name, String hypothesis, Function<LinearFit, List<Restriction>> restrictions) {
    Function<LinearFit, Distance> distance = own -> Distance.of(own, restrictions.apply(own));
    Distance usual = distance.apply(fit);
    double statistic =
        overLags
            .map(lags -> least(lags, distance))
            .orElseGet(() -> usual.form(usual.values, usual.values));
    int count = usual.values.length;
    boolean defined = Double.isFinite(statistic);
    String why =
        hasWeakLag()
            ? "no lag is left at which to test it"
            : "the covariance matrix of these estimates is singular or unknown, as happens with fewer clusters than restrictions";
    return new FitTest(
        name,
        hypothesis,
        Numbers.ifFinite(statistic),
        count,
        Numbers.ifFinite(defined ? inference.pValue(statistic, count) : Double.NaN),
        Optional.of(why).filter(any -> !defined));
  }

  /**
   * The least sum, over the lags, of a lag's own statistic and the restrictions' statistic given
   * that lag.
   */
  private static double least(List<AtLag> lags, Function<LinearFit, Distance> distance) {
    List<Distance> distances = Lists.map(lags, lag -> distance.apply(lag.fit));
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < lags.size(); at++) {
      // Between two lags both parts are taken to move in a straight line.
      int next = Math.min(at + 1, lags.size() - 1);
      Distance here = distances.get(at);
      double[] step = Vectors.plus(distances.get(next).values, -1, here.values);
      double rise = lags.get(next).statistic - lags.get(at).statistic;
      double best = -(rise / 2 + here.form(here.values, step)) / here.form(step, step);
      double share = best > 0 ? Math.min(1, best) : 0;
      double[] there = share == 0 ? here.values : Vectors.plus(here.values, share, step);
      double sum = lags.get(at).statistic + share * rise + here.form(there, there);
      least = sum < least ? Math.max(0, sum) : least;
    }
    return least;
  }
}
