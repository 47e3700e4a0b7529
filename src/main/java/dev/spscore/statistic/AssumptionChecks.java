package dev.spscore.statistic;

import dev.spscore.model.Design;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.model.SerialCorrelation;
import dev.spscore.model.SpanningEffects;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.support.Lazy;
import dev.spscore.support.Text;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Finds which of a test's assumptions fail on one sample badly enough to take a 5% test beyond
 * about 7%. Each figure is computed when a test first needs it.
 */
public final class AssumptionChecks {
  private static final double WORST_SIZE = 0.07;
  private static final double WORST_INFLATION = 1.17;
  private static final double CLEAR = 2.58;

  private final DesignTraces traces;
  private final FittedRows rows;
  private final DesignFacts facts;
  private final Field u;
  private final Lazy<Products> products = new Lazy<>(this::formProducts);
  private final Lazy<Field> rescaled = new Lazy<>(this::rescale);
  private final Lazy<ScoreVariance.Inflation> quadratic = new Lazy<>(this::quadraticInflation);
  private final Lazy<ScoreVariance.Inflation> linear = new Lazy<>(this::linearInflation);
  private final Lazy<Boolean> dependsOnOrigin;
  private final Lazy<Boolean> ownGroups;
  private final Lazy<Boolean> spanningEffects;
  private final Map<Boolean, SerialCorrelation> serial = new HashMap<>();

  /** u'u, Σu⁴, u'W₂u, u'm and m'm. */
  private record Products(
      double squares, double fourths, double error, double lag, double lagSquares) {}

  public AssumptionChecks(DesignTraces traces, FittedRows rows) {
    this.traces = traces;
    this.rows = rows;
    facts = rows.facts();
    u = rows.residuals();
    dependsOnOrigin = new Lazy<>(rows::lagDependsOnOrigin);
    ownGroups = new Lazy<>(rows::absorbsOwnGroups);
    spanningEffects = new Lazy<>(() -> SpanningEffects.shiftScores(rows));
  }

  /** Each assumption that fails, with a sentence on how. */
  public Map<Assumption, String> failures(SpatialTest test, NullLaw law, Alternative asked) {
    Map<Assumption, String> failures = new EnumMap<>(Assumption.class);
    test.assumptions()
        .forEach(
            assumption ->
                failure(assumption, test, law, asked)
                    .ifPresent(how -> failures.put(assumption, how)));
    return failures;
  }

  public boolean absorbsOwnGroups() {
    return ownGroups.get();
  }

  private Optional<String> failure(
      Assumption assumption, SpatialTest test, NullLaw law, Alternative asked) {
    return switch (assumption) {
      case CENTRED -> offCentre(test, law, asked);
      case FEW_REGRESSORS -> manyRegressors(test, law);
      case NORMALITY -> notNormal();
      case EQUAL_VARIANCES -> unequalVariances(test);
      case UNCORRELATED_OVER_TIME -> serialCorrelation(test);
      case EFFECTS_WITHIN_PERIODS ->
          when(
              hasQuadraticPart(test) && !modelsUnitEffects(test) && spanningEffects.get(),
              "A unit's errors are correlated over time and the effects span periods, which moves its null mean away from 0. Give the effects a level in each period, as in | school:year.");
      case WEAK_LAG ->
          when(
              Math.abs(linearScore()) > CLEAR,
              "It allows only for a weak lag, and here rejects for a lag alone. No bootstrap repairs that.");
      case WEAK_ERROR ->
          when(
              Math.abs(errorScoreBeyondLag()) > CLEAR,
              "It allows only for weak error dependence, which here may be strong enough to make it reject.");
      case FREE_OF_ORIGIN ->
          when(
              test.involvesLag() && dependsOnOrigin.get(),
              Design.originWarning("Its value and sign"));
      case SHARED_SHOCKS_REMAIN ->
          when(
              hasQuadraticPart(test) && ownGroups.get(),
              "Each group has an effect of its own, which takes up any shock that it shares. What is left of the errors shows only how variance differs with group size.");
    };
  }

  private static Optional<String> when(boolean fails, String how) {
    return fails ? Optional.of(how) : Optional.empty();
  }

  private boolean modelsUnitEffects(SpatialTest test) {
    return facts.effects() == Effects.RANDOM
        && test.assumptions().contains(Assumption.UNCORRELATED_OVER_TIME);
  }

  /** All but the robust lag tests, which are u'm alone, and those of unit effects. */
  private static boolean hasQuadraticPart(SpatialTest test) {
    return !test.assumptions().contains(Assumption.WEAK_ERROR)
        && test.question() != Question.EFFECTS;
  }

  private Optional<String> offCentre(SpatialTest test, NullLaw law, Alternative asked) {
    double shift =
        switch (test.question()) {
          case ERROR, WHICH, JOINT, DURBIN ->
              scoreMean(traces.errorForm()) / Math.sqrt(traces.errorTrace());
          case LAG ->
              scoreMean(traces.lagForm()) / Math.sqrt(traces.lagTrace() + linearInformation());
          case COMPONENTS -> traces.componentsShift();
          case EFFECTS, STRUCTURE, ANY_UNITS -> 0;
        };
    // A shift of 0.17 takes a one-sided 5% test to 3.5% or 7%.
    boolean oneSided = law.side(asked) != Alternative.TWO_SIDED && law.degreesOfFreedom().isEmpty();
    return Math.abs(shift) >= (oneSided ? 0.17 : SpanningEffects.WORST_SHIFT)
        ? Optional.of(
            "With these regressors and weights, its score has a null mean of "
                + Text.fixed(shift, 2)
                + " standard deviations instead of 0.")
        : Optional.empty();
  }

  private double scoreMean(FormTraces form) {
    return facts.rowsLeft() * form.mean() - traces.effectsTrace();
  }

  /** σ² is too small by (n − k)/n, which a quadratic form over σ² takes in whole. */
  private Optional<String> manyRegressors(SpatialTest test, NullLaw law) {
    double shrink = facts.freedom() / (double) facts.rowsLeft();
    double size = 2 * new NullLaw.Normal(false).upper(1.96 * shrink);
    int freedom = test.question() == Question.DURBIN ? law.degreesOfFreedom().orElse(0) : 0;
    if (freedom > 0) {
      size =
          new NullLaw.ChiSquared(freedom)
              .upper(shrink * ChiSquaredDistribution.of(freedom).inverseSurvivalProbability(0.05));
    }
    return when(
        size > WORST_SIZE,
        "With "
            + Text.count(facts.names().size(), "regressor")
            + " in "
            + Text.count(facts.rowsLeft(), "row")
            + ", its variance is misjudged, and it can reject a true null far more often than its level.");
  }

  private Optional<String> notNormal() {
    double kurtosis = products.get().fourths / (facts.rows() * variance() * variance()) - 3;
    return Math.abs(kurtosis) > Math.max(0.5, CLEAR * Math.sqrt(24.0 / facts.rows()))
        ? Optional.of(
            "It assumes normal errors, and the residuals have an excess kurtosis of "
                + Text.significant(kurtosis, 2)
                + ".")
        : Optional.empty();
  }

  private Optional<String> unequalVariances(SpatialTest test) {
    double factor =
        Math.max(
            hasQuadraticPart(test) ? ifClear(quadratic.get()) : 1,
            test.involvesLag() && linearInformation() > 1e-6 ? ifClear(linear.get()) : 1);
    return when(
        factor > WORST_INFLATION,
        "It assumes equal variances, and they differ in a way that makes it reject too often.");
  }

  private static double ifClear(ScoreVariance.Inflation inflation) {
    return inflation.z() > CLEAR ? inflation.factor() : 1;
  }

  private Optional<String> serialCorrelation(SpatialTest test) {
    if (facts.periods() == 1) {
      return Optional.empty();
    }
    boolean within =
        facts.forward()
            || facts.effects() == Effects.RANDOM
            || test.question() == Question.EFFECTS
            || rows.absorbsUnits();
    SerialCorrelation found = serial.computeIfAbsent(within, rows::serialCorrelation);
    // What lasts through all periods multiplies the variance by 1 + (T − 1)r².
    return found.exceeds(
            Math.min(0.2, within ? 1 : Math.sqrt((WORST_INFLATION - 1) / (facts.periods() - 1))))
        ? Optional.of(
            "It assumes errors uncorrelated over time, and a unit's residuals in successive periods have a correlation of "
                + Text.fixed(found.value(), 2)
                + ".")
        : Optional.empty();
  }

  private Products formProducts() {
    Field m = rows.lagMean();
    Field squares = u.squared();
    double[] sums = rows.dots(u, u, squares, squares, u, rows.errorLag(u, 1), u, m, m, m);
    return new Products(sums[0], sums[1], sums[2], sums[3], sums[4]);
  }

  private double variance() {
    return products.get().squares / facts.rowsLeft();
  }

  /** Effects make residuals differ in variance by themselves, and dependence makes them seem to. */
  private Field rescale() {
    Field own =
        linearInformation() > 1e-6
            ? u.plus(-products.get().lag / products.get().lagSquares, rows.shared(rows.lagMean()))
            : u;
    Field neighbours = rows.errorLag(own, 1);
    double[] sums = rows.dots(neighbours, own, neighbours, neighbours);
    Field rest = sums[0] > 0 ? own.plus(-sums[0] / sums[1], neighbours) : own;
    return facts.rowsLeft() < facts.rows() ? rest.times(rows.leverageScale()) : rest;
  }

  private ScoreVariance.Inflation quadraticInflation() {
    return ScoreVariance.ofQuadratic(rows, rescaled.get());
  }

  private ScoreVariance.Inflation linearInflation() {
    return ScoreVariance.ofLinear(rows, rows.lagMean(), rescaled.get());
  }

  private double linearInformation() {
    return products.get().lagSquares / variance();
  }

  private double linearScore() {
    return products.get().lag / (variance() * Math.sqrt(linearInformation()));
  }

  /** The robust error test, centred. */
  private double errorScoreBeyondLag() {
    FormTraces form = traces.errorForm();
    double trace = form.centredTrace();
    double error =
        (products.get().error - form.mean() * products.get().squares)
            / (variance() * Math.sqrt(trace));
    double share = trace / (trace + linearInformation());
    return Math.sqrt(1 - share) * error - Math.sqrt(share) * linearScore();
  }
}
