package dev.spscore.statistic;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Design;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.FittedRows;
import dev.spscore.model.SerialCorrelation;
import dev.spscore.model.SpanningEffects;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.option.Effects;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.FormTraces;
import dev.spscore.statistic.traces.ScoreVariance;
import dev.spscore.support.Lazy;
import dev.spscore.support.Text;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Finds which of a test's assumptions fail on one sample badly enough to take a 5% test beyond
 * about 7%. Each figure is computed when a test first needs it.
 */
public final class AssumptionChecks {
  private static final double WORST_SIZE = 0.07;
  private static final double WORST_INFLATION = 1.17;
  static final double CLEAR = 2.58;
  static final String UNEQUAL_VARIANCES =
      "It assumes equal variances, and they differ in a way that makes it reject too often.";

  private final DesignTraces traces;
  private final FittedRows rows;
  private final DesignFacts facts;
  private final Lazy<Later<Field>> rescaled;
  private final Lazy<Later<ScoreVariance.Inflation>> quadratic;
  private final Lazy<Later<ScoreVariance.Inflation>> linear;
  private final Lazy<Later<Boolean>> dependsOnOrigin;
  private final Lazy<Later<Boolean>> ownGroups;
  private final Lazy<Later<Boolean>> spanningEffects;
  private final Map<Boolean, Later<SerialCorrelation>> serial = new HashMap<>();

  public AssumptionChecks(DesignTraces traces, FittedRows rows) {
    this.traces = traces;
    this.rows = rows;
    facts = rows.facts();
    BlockDesign design = rows.design();
    rescaled = new Lazy<>(() -> rows.lagMean().then(this::rescale));
    quadratic =
        new Lazy<>(() -> rescaled.get().then(errors -> ScoreVariance.ofQuadratic(design, errors)));
    linear = new Lazy<>(() -> rescaled.get().then(this::linearInflation));
    dependsOnOrigin = new Lazy<>(design::lagDependsOnOrigin);
    ownGroups = new Lazy<>(design::absorbsOwnGroups);
    spanningEffects = new Lazy<>(() -> SpanningEffects.shiftScores(rows));
  }

  /**
   * Asks in advance for the sums that checking the given tests needs, so that they share passes
   * with other questions.
   */
  public void askFor(List<SpatialTest> tests) {
    for (SpatialTest test : rows.blocks().isWhole() ? List.<SpatialTest>of() : tests) {
      rows.sums();
      rows.lagSums();
      ownGroups.get();
      spanningEffects.get();
      if (test.involvesLag()) {
        dependsOnOrigin.get();
      }
      if (test.assumptions().contains(Assumption.EQUAL_VARIANCES)) {
        quadratic.get();
        linear.get();
      }
      if (test.assumptions().contains(Assumption.UNCORRELATED_OVER_TIME) && facts.periods() > 1) {
        serial(test);
      }
    }
  }

  /** Each of the test's assumptions that fails, with a sentence on how it fails. */
  public Map<Assumption, String> failures(SpatialTest test, NullLaw law, Alternative asked) {
    Map<Assumption, String> failures = new EnumMap<>(Assumption.class);
    for (Assumption assumption : test.assumptions()) {
      failure(assumption, test, law, asked).ifPresent(how -> failures.put(assumption, how));
    }
    return failures;
  }

  public boolean absorbsOwnGroups() {
    return ownGroups.get().get();
  }

  private Optional<String> failure(
      Assumption assumption, SpatialTest test, NullLaw law, Alternative asked) {
    return switch (assumption) {
      case CENTRED -> offCentre(test, law, asked);
      case FEW_REGRESSORS -> manyRegressors(test, law);
      case NORMALITY -> notNormal();
      case INDEPENDENT_UNITS ->
          when(
              neighboursAreAlike(),
              "It takes the units to be independent of each other, and neighbours' residuals are alike, which can make it reject too often.");
      // Only a test's own checks can find that these assumptions fail.
      case POISSON_VARIANCE, MANY_EVENTS -> Optional.empty();
      case EQUAL_VARIANCES -> unequalVariances(test);
      case UNCORRELATED_OVER_TIME -> serialCorrelation(test);
      case EFFECTS_WITHIN_PERIODS ->
          when(
              hasQuadraticPart(test) && !modelsUnitEffects(test) && spanningEffects.get().get(),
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
              test.involvesLag() && dependsOnOrigin.get().get(),
              Design.originWarning("Its value and sign"));
      case SHARED_SHOCKS_REMAIN ->
          when(
              hasQuadraticPart(test) && absorbsOwnGroups(),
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

  /**
   * Whether the score has a quadratic form in the residuals: true for all but the robust lag tests,
   * which are u'm alone, and the tests of unit effects.
   */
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
          case EFFECTS,
              STRUCTURE,
              ANY_UNITS,
              ASSIGNMENT,
              MISSPECIFIED,
              CORRELATED_EFFECTS,
              OVER_TIME ->
              0;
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

  /**
   * Warns if there are too many regressors: σ² is too small by the factor (n − k)/n, and a
   * quadratic form over σ² is inflated by the whole of that factor.
   */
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
        "With %s in %s, its variance is misjudged, and it can reject a true null far more often than its level."
            .formatted(
                Text.count(facts.names().size(), "regressor"),
                Text.count(facts.rowsLeft(), "row")));
  }

  /**
   * Whether neighbours' residuals are clearly alike, even if a unit's periods all repeat the same
   * residual.
   */
  private boolean neighboursAreAlike() {
    double slope = rows.slope().get();
    return slope * facts.freedom()
            > CLEAR * Math.sqrt(facts.periods() * rows.design().weightsSize().get())
        && slope > 0.05 * traces.meanRowSum();
  }

  /** Whether large errors lie next to each other, whatever their signs. */
  public boolean variancesCluster() {
    return inflates(quadratic.get().get());
  }

  /**
   * The correlation over time within units, as the test serial-correlation reads it. It needs three
   * periods. The first call asks for its sums.
   */
  public Later<SerialCorrelation> serialWithinUnits() {
    return serial(true);
  }

  private Optional<String> notNormal() {
    double kurtosis = rows.sums().get().fourths() / (facts.rows() * variance() * variance()) - 3;
    return Math.abs(kurtosis) > Math.max(0.5, CLEAR * Math.sqrt(24.0 / facts.rows()))
        ? Optional.of(
            "It assumes normal errors, and the residuals have an excess kurtosis of "
                + Text.significant(kurtosis, 2)
                + ".")
        : Optional.empty();
  }

  private Optional<String> unequalVariances(SpatialTest test) {
    return when(
        (hasQuadraticPart(test) && inflates(quadratic.get().get()))
            || (test.involvesLag() && linearInformation() > 1e-6 && inflates(linear.get().get())),
        UNEQUAL_VARIANCES);
  }

  static boolean inflates(ScoreVariance.Inflation inflation) {
    return inflation.z() > CLEAR && inflation.factor() > WORST_INFLATION;
  }

  /** Whether a correlation over time is large enough to mislead in a panel of the given length. */
  public static boolean matters(SerialCorrelation found, int periods) {
    // A correlation r that lasts through all T periods multiplies the variance by 1 + (T − 1)r².
    return found.exceeds(
        Math.min(0.2, found.withinUnits() ? 1 : Math.sqrt((WORST_INFLATION - 1) / (periods - 1))));
  }

  /**
   * Asks for the sums that check a fit to these data. The predicate takes a fit's spatial
   * parameter, and says whether the fit needs robust standard errors.
   */
  public DoublePredicate misleadsFits() {
    Later<VarianceChecks> variances =
        rescaled.get().map(errors -> new VarianceChecks(rows.design(), errors, true));
    Later<Boolean> overTime =
        facts.periods() == 1
            ? Later.of(false)
            : serial(facts.forward() || facts.effects() == Effects.RANDOM)
                .map(found -> matters(found, facts.periods()));
    return parameter -> overTime.get() || variances.get().complaint(parameter).isPresent();
  }

  private Optional<String> serialCorrelation(SpatialTest test) {
    if (facts.periods() == 1) {
      return Optional.empty();
    }
    SerialCorrelation found = serial(test).get();
    return matters(found, facts.periods())
        ? Optional.of(
            "It assumes errors uncorrelated over time, and a unit's residuals in successive periods have a correlation of "
                + Text.fixed(found.value(), 2)
                + ".")
        : Optional.empty();
  }

  private Later<SerialCorrelation> serial(SpatialTest test) {
    return serial(
        facts.forward()
            || facts.effects() == Effects.RANDOM
            || test.question() == Question.EFFECTS);
  }

  private Later<SerialCorrelation> serial(boolean withinUnits) {
    return serial.computeIfAbsent(
        withinUnits,
        within ->
            (within ? Later.of(true) : rows.design().absorbsUnits()).then(rows::serialCorrelation));
  }

  private double variance() {
    return rows.response().residualSquares() / facts.rowsLeft();
  }

  /**
   * The residuals on which variances are checked. Effects make residuals differ in variance by
   * themselves, and dependence makes them seem to. So e = u − bm is the residual of u on m, and the
   * residual of e on We is rescaled for its leverage.
   */
  private Later<Field> rescale(FittedRows.LagMean mean) {
    Field m = rows.blocks().shared(mean.rest().values());
    List<Field> parts =
        List.of(rows.residuals(), m, rows.laggedResiduals(), rows.blocks().lagged(m));
    return rows.blocks().gram(parts).map(gram -> rescale(parts, gram));
  }

  /** The rescaled residuals, from the parts u, m, W₂u and W₂m and their cross-products. */
  private Field rescale(List<Field> parts, double[][] gram) {
    double b = gram[1][1] > 1e-6 * variance() ? gram[0][1] / gram[1][1] : 0;
    double[] e = {1, -b, 0, 0};
    double[] lagged = {0, 0, 1, -b};
    double[] alongLagged = Vectors.dots(gram, lagged);
    double product = Vectors.dot(e, alongLagged);
    double slope = product > 0 ? product / Vectors.dot(lagged, alongLagged) : 0;
    Field rest = Field.combination(parts, Vectors.plus(e, -slope, lagged));
    return facts.rowsLeft() < facts.rows()
        ? rest.times(rows.design().maker().leverageScale())
        : rest;
  }

  private Later<ScoreVariance.Inflation> linearInflation(Field errors) {
    return rows.lagMean()
        .then(m -> ScoreVariance.ofLinear(rows.design(), m.rest().values(), errors));
  }

  private double linearInformation() {
    return rows.lagSums().get().squares() / variance();
  }

  private double linearScore() {
    return rows.lagSums().get().alongResiduals() / (variance() * Math.sqrt(linearInformation()));
  }

  /** The statistic of the robust error test, with its score centred. */
  private double errorScoreBeyondLag() {
    FormTraces form = traces.errorForm();
    double trace = form.centredTrace();
    double error =
        (rows.sums().get().lagged() - form.mean() * rows.response().residualSquares())
            / (variance() * Math.sqrt(trace));
    double share = trace / (trace + linearInformation());
    return Math.sqrt(1 - share) * error - Math.sqrt(share) * linearScore();
  }
}
