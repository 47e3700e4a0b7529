package dev.spscore.simulate;

import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.model.Periods;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.function.DoubleSupplier;

/** Draws y = (I − λW₁)⁻¹(Xβ + unit effects + errors), on the data's rows. */
final class ResponseModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] mean;
  private final double[] spread;
  private final double[] residuals;
  private final double sigma;
  private final ErrorLaw errors;
  private final ErrorLaw effectLaw;
  private final Dependence dependence;
  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;
  private final int units;

  ResponseModel(Scenario scenario) {
    FixedDesign fixed = scenario.fixed();
    Periods periods = fixed.design().periods();
    double[][] regressors = fixed.regressors();
    units = periods.units();
    mean =
        Vectors.combine(
            regressors,
            scenario.coefficients().stream().mapToDouble(value -> value).toArray(),
            units * periods.count());
    errors = scenario.errors();
    spread =
        errors.kind() == ErrorLaw.Kind.HETEROSKEDASTIC
            ? regressors[regressors.length - 1]
            : new double[0];
    residuals = fixed.residuals();
    sigma = scenario.sigma();
    effectLaw = scenario.effectLaw();
    dependence = scenario.dependence();
    lagFilter = fixed.prepared().models().lagFilter();
    errorFilter = fixed.prepared().models().errorFilter();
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
    if (dependence.movingAverage()) {
      y = Vectors.plus(y, dependence.error(), weights.repeated(y.length / units).times(y));
    } else if (dependence.error() != 0) {
      y = errorFilter.solve(dependence.error(), y);
    }
    double ratio = dependence.spillover() + dependence.effectRatio();
    if (ratio > 0) {
      double[] shocks =
          sample(effectLaw, units, sigma * Math.sqrt(ratio), RandomStream.key(key, 1));
      double[] shared =
          dependence.spillover() > 0
              ? weights.times(shocks)
              : errorFilter.solve(dependence.effectError(), shocks);
      for (int i = 0; i < y.length; i++) {
        y[i] += shared[i % units];
      }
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
