package dev.spscore.statistic;

import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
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

  private final DesignMatrices matrices;
  private final Design design;
  private final double[] y;
  private final double[] u;
  private final double variance;
  private final Lazy<double[]> lagMean = new Lazy<>(this::formLagMean);
  private final Lazy<double[]> rescaled = new Lazy<>(this::rescale);
  private final Lazy<ScoreVariance.Inflation> quadratic = new Lazy<>(this::quadraticInflation);
  private final Lazy<ScoreVariance.Inflation> linear =
      new Lazy<>(() -> ScoreVariance.ofLinear(lagMean.get(), rescaled.get()));
  private final Lazy<Boolean> dependsOnOrigin;
  private final Lazy<Boolean> ownGroups;
  private final Map<Boolean, SerialCorrelation> serial = new HashMap<>();

  /** For a response on the design's rows, and its least-squares residuals. */
  public AssumptionChecks(PreparedTests prepared, double[] response, double[] residuals) {
    matrices = prepared.matrices();
    design = prepared.design();
    y = response;
    u = residuals;
    variance = Vectors.squaredNorm(u) / design.residualMaker().effects().rowsLeft();
    dependsOnOrigin = new Lazy<>(design::lagDependsOnOrigin);
    ownGroups = new Lazy<>(design::absorbsOwnGroups);
  }

  /** Each assumption that fails, with a sentence on how. */
  public Map<Assumption, String> failures(SpatialTest test, Alternative side) {
    Map<Assumption, String> failures = new EnumMap<>(Assumption.class);
    test.assumptions()
        .forEach(
            assumption ->
                failure(assumption, test, side).ifPresent(how -> failures.put(assumption, how)));
    return failures;
  }

  public boolean absorbsOwnGroups() {
    return ownGroups.get();
  }

  private Optional<String> failure(Assumption assumption, SpatialTest test, Alternative side) {
    return switch (assumption) {
      case CENTRED -> offCentre(test, side);
      case FEW_REGRESSORS -> manyRegressors(test);
      case NORMALITY -> notNormal();
      case EQUAL_VARIANCES -> unequalVariances(test);
      case UNCORRELATED_OVER_TIME -> serialCorrelation(test);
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

  /** All but the robust lag tests, which are u'm alone, and those of unit effects. */
  private static boolean hasQuadraticPart(SpatialTest test) {
    return !test.assumptions().contains(Assumption.WEAK_ERROR)
        && test.question() != Question.EFFECTS;
  }

  private Optional<String> offCentre(SpatialTest test, Alternative side) {
    double shift =
        switch (test.question()) {
          case ERROR, WHICH, JOINT, DURBIN ->
              scoreMean(matrices.errorForm.get()) / Math.sqrt(matrices.errorTrace.get());
          case LAG ->
              scoreMean(matrices.lagForm.get())
                  / Math.sqrt(matrices.lagTrace.get() + linearInformation());
          case COMPONENTS -> componentsShift();
          case EFFECTS, STRUCTURE -> 0;
        };
    // A shift of 0.17 takes a one-sided 5% test to 3.5% or 7%, and 0.42 a two-sided one to 7%.
    boolean oneSided =
        side != Alternative.TWO_SIDED && test.lawOn(matrices).degreesOfFreedom().isEmpty();
    return Math.abs(shift) >= (oneSided ? 0.17 : 0.42)
        ? Optional.of(
            "With these regressors and weights, its score has a null mean of "
                + Text.fixed(shift, 2)
                + " standard deviations instead of 0.")
        : Optional.empty();
  }

  private double scoreMean(QuadraticForm form) {
    return design.residualMaker().effects().rowsLeft() * form.mean() - matrices.effectsTrace();
  }

  private double componentsShift() {
    QuadraticForm form = matrices.componentForm.get();
    double trace = Vectors.sum(form.operatorDiagonal());
    return (design.rows() * form.mean() - trace)
        / Math.sqrt(form.operatorTrace() - 2 * trace * trace / design.rows());
  }

  /** σ² is too small by (n − k)/n, which a quadratic form over σ² takes in whole. */
  private Optional<String> manyRegressors(SpatialTest test) {
    int rows = design.residualMaker().effects().rowsLeft();
    double shrink = design.residualMaker().freedom() / (double) rows;
    double size = 2 * new NullLaw.Normal(false).upper(1.96 * shrink);
    int freedom =
        test.question() == Question.DURBIN ? test.lawOn(matrices).degreesOfFreedom().orElse(0) : 0;
    if (freedom > 0) {
      size =
          new NullLaw.ChiSquared(freedom)
              .upper(shrink * ChiSquaredDistribution.of(freedom).inverseSurvivalProbability(0.05));
    }
    return when(
        size > WORST_SIZE,
        "With "
            + Text.count(design.basis().rank(), "regressor")
            + " in "
            + Text.count(rows, "row")
            + ", its variance is misjudged, and it can reject a true null far more often than its level.");
  }

  private Optional<String> notNormal() {
    double[] squares = Vectors.product(u, u);
    double kurtosis = Vectors.squaredNorm(squares) / (u.length * variance * variance) - 3;
    return Math.abs(kurtosis) > Math.max(0.5, CLEAR * Math.sqrt(24.0 / u.length))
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
    Periods periods = design.periods();
    if (periods.count() == 1) {
      return Optional.empty();
    }
    boolean within =
        design.usesForwardDeviations()
            || design.effects() == Effects.RANDOM
            || test.question() == Question.EFFECTS
            || design.absorbsUnits();
    SerialCorrelation found =
        serial.computeIfAbsent(
            within,
            key ->
                SerialCorrelation.of(
                    design.usesForwardDeviations() ? periods.restore(u) : u, periods, within));
    // What lasts through all periods multiplies the variance by 1 + (T − 1)r².
    return found.exceeds(
            Math.min(0.2, within ? 1 : Math.sqrt((WORST_INFLATION - 1) / (periods.count() - 1))))
        ? Optional.of(
            "It assumes errors uncorrelated over time, and a unit's residuals in successive periods have a correlation of "
                + Text.fixed(found.value(), 2)
                + ".")
        : Optional.empty();
  }

  private double[] formLagMean() {
    return design.residualMaker().residual(design.lagWeights().times(Vectors.plus(y, -1, u)));
  }

  /** Effects make residuals differ in variance by themselves, and dependence makes them seem to. */
  private double[] rescale() {
    double[] own =
        linearInformation() > 1e-6 ? Vectors.plus(u, -slopeOn(lagMean.get(), u), lagMean.get()) : u;
    double[] neighbours = design.errorWeights().times(own);
    double slope = slopeOn(neighbours, own);
    double[] rest = slope > 0 ? Vectors.plus(own, -slope, neighbours) : own;
    return design.absorbs() ? Vectors.product(rest, design.residualMaker().leverageScale()) : rest;
  }

  private static double slopeOn(double[] regressor, double[] response) {
    return Vectors.dot(regressor, response) / Vectors.squaredNorm(regressor);
  }

  private ScoreVariance.Inflation quadraticInflation() {
    return ScoreVariance.ofQuadratic(design.errorWeights(), rescaled.get());
  }

  private double linearInformation() {
    return Vectors.squaredNorm(lagMean.get()) / variance;
  }

  private double linearScore() {
    return Vectors.dot(u, lagMean.get()) / (variance * Math.sqrt(linearInformation()));
  }

  /** The robust error test, centred. */
  private double errorScoreBeyondLag() {
    QuadraticForm form = matrices.errorForm.get();
    double trace = form.centredTrace();
    double error =
        (Vectors.dot(u, design.errorWeights().times(u)) - form.mean() * Vectors.squaredNorm(u))
            / (variance * Math.sqrt(trace));
    double share = trace / (trace + linearInformation());
    return Math.sqrt(1 - share) * error - Math.sqrt(share) * linearScore();
  }
}
