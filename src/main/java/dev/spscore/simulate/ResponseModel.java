package dev.spscore.simulate;

import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.model.Specification;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleSupplier;

/** Draws y = (I − λW₁)⁻¹(Xβ + W₁Xθ + unit effects + shocks + errors), on the data's rows. */
final class ResponseModel implements Serializable {
  private final double[] mean;
  private final double[] spread;
  private final double[] residuals;
  private final double sigma;
  private final ErrorLaw errors;
  private final ErrorLaw effectLaw;
  private final Dependence dependence;
  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;
  private final Periods periods;
  private final int[] unitOfRow;

  /**
   * Each row's group, for the shocks; empty without a shock. In a panel, a group has a new shock in
   * each period.
   */
  private final int[] groupOfRow;

  ResponseModel(Scenario scenario) {
    FixedDesign fixed = scenario.fixed();
    periods = fixed.design().periods();
    double[][] regressors = fixed.regressors();
    unitOfRow = periods.unitOfRow();
    mean = Vectors.combine(regressors, scenario.coefficients(), periods.rows());
    Vectors.addScaled(mean, 1, fixed.effects());
    errors = scenario.errors();
    spread =
        errors.kind() == ErrorLaw.Kind.HETEROSKEDASTIC
            ? regressors[regressors.length - 1]
            : errors.kind() == ErrorLaw.Kind.UNEQUAL
                ? unequalDeviations(fixed.design(), scenario.key())
                : new double[0];
    residuals = fixed.residuals();
    sigma = scenario.sigma();
    effectLaw = scenario.effectLaw();
    dependence = scenario.dependence();
    lagFilter = fixed.prepared().models().lagFilter();
    errorFilter = fixed.prepared().models().errorFilter();
    Specification given = fixed.design().specification();
    Weights ofErrors = given.errorWeights();
    groupOfRow =
        dependence.shock() == 0
            ? new int[0]
            : ofErrors
                .repeated(periods.rows() / ofErrors.size())
                .groupsOfRows()
                .orElseThrow()
                .membership();
    for (int j = 0; j < regressors.length && dependence.context() != 0; j++) {
      if (!Vectors.isConstant(regressors[j])) {
        Vectors.addScaled(
            mean,
            dependence.context() * scenario.coefficients()[j],
            given.lagWeightsOfRows().times(regressors[j]));
      }
    }
  }

  private static double[] unequalDeviations(Design design, long key) {
    int[] cluster =
        design
            .errorWeights()
            .groupOfUnit()
            .map(groups -> Indices.of(design.periods().rows(), row -> groups[row % groups.length]))
            .orElseGet(design.periods()::unitOfRow);
    DoubleSupplier normal =
        ErrorLaw.NORMAL.sampler(new RandomStream(RandomStream.key(key, "deviations")));
    // The deviations have a mean square of one.
    double[] deviations =
        Vectors.of(Indices.range(cluster), at -> StrictMath.exp(normal.getAsDouble() / 2 - 0.25));
    return Vectors.pick(deviations, cluster);
  }

  /** Makes independent draws a stationary autoregression within each unit, across any gaps. */
  private void correlateOverTime(double[] e, double correlation) {
    double[] latest = new double[periods.units()];
    int[] latestPeriod = new int[periods.units()];
    Arrays.fill(latestPeriod, -1);
    for (int t = 0; t < periods.count(); t++) {
      for (int row = periods.starts()[t]; row < periods.starts()[t + 1]; row++) {
        int unit = unitOfRow[row];
        double kept =
            latestPeriod[unit] < 0 ? 0 : StrictMath.pow(correlation, t - latestPeriod[unit]);
        e[row] = kept * latest[unit] + Math.sqrt(1 - kept * kept) * e[row];
        latest[unit] = e[row];
        latestPeriod[unit] = t;
      }
    }
  }

  double nanos() {
    int solves = (dependence.lag() != 0 ? 1 : 0) + (dependence.error() != 0 ? 1 : 0);
    return mean.length * (15 + lagFilter.solveNanosPerRow() * solves);
  }

  double[] draw(long key) {
    Weights weights = errorFilter.weights().crossSection();
    double[] y = sample(errors, mean.length, sigma, RandomStream.key(key, 0));
    if (spread.length > 0) {
      y = Vectors.product(y, spread);
    }
    if (errors.kind() == ErrorLaw.Kind.SERIAL) {
      correlateOverTime(y, errors.first());
    }
    if (dependence.movingAverage()) {
      y = Vectors.plus(y, dependence.error(), weights.repeated(y.length / weights.size()).times(y));
    } else if (dependence.error() != 0) {
      y = errorFilter.solve(dependence.error(), y);
    }
    double ratio = dependence.spillover() + dependence.effectRatio();
    if (ratio > 0) {
      double[] shocks =
          sample(effectLaw, periods.units(), sigma * Math.sqrt(ratio), RandomStream.key(key, 1));
      double[] shared =
          dependence.spillover() > 0
              ? weights.times(shocks)
              : errorFilter.solve(dependence.effectError(), shocks);
      for (int i = 0; i < y.length; i++) {
        y[i] += shared[unitOfRow[i]];
      }
    }
    if (groupOfRow.length > 0) {
      double[] shocks =
          sample(
              effectLaw,
              Indices.range(groupOfRow),
              sigma * Math.sqrt(dependence.shock()),
              RandomStream.key(key, "shocks"));
      Vectors.addScaled(y, 1, Vectors.pick(shocks, groupOfRow));
    }
    Vectors.addScaled(y, 1, mean);
    return dependence.lag() == 0 ? y : lagFilter.solve(dependence.lag(), y);
  }

  private double[] sample(ErrorLaw law, int count, double scale, long key) {
    RandomStream random = new RandomStream(key);
    DoubleSupplier sampler =
        law.kind() == ErrorLaw.Kind.RESIDUALS
            ? () -> residuals[random.nextInt(residuals.length)]
            : law.sampler(random);
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = scale * sampler.getAsDouble();
    }
    return values;
  }
}
