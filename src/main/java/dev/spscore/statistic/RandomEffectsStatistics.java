package dev.spscore.statistic;

import dev.spscore.likelihood.ModelFit;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.option.Scheme;
import dev.spscore.statistic.traces.QuadraticForm;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.function.UnaryOperator;

/** The error tests in random-effects panels of Baltagi and Yang (2012, 13 and 15). */
record RandomEffectsStatistics(
    Basis basis, Periods periods, Weights weights, double traceOfSquare, double squaredNorm)
    implements Serializable {
  static final SpatialTest ERROR = test("re-lm-error", RandomEffectsStatistics::error);
  static final SpatialTest STANDARDIZED_ERROR =
      test("re-slm-error", RandomEffectsStatistics::standardizedError)
          .trusted(SpatialTest.Trust.STANDARDIZED_WITH_EFFECTS)
          .without(Assumption.CENTRED);

  @FunctionalInterface
  private interface Formula extends Serializable {
    double of(RandomEffectsStatistics prepared, ModelFit fit);
  }

  private static FittedStatistic prepare(Design design, Formula formula) {
    Weights weights = design.errorWeights();
    Weights period = weights.crossSection();
    RandomEffectsStatistics prepared =
        new RandomEffectsStatistics(
            design.basis(),
            design.periods(),
            weights,
            period.traceOfSquare(),
            period.squaredNorm());
    return new FittedStatistic(
        nanos(design), (fits, notes) -> formula.of(prepared, fits.of(Model.RE)));
  }

  private static SpatialTest test(String id, Formula formula) {
    return SpatialTest.fromFits(
            id, Question.ERROR, (prepared, many) -> prepare(prepared.design(), formula))
        .on(Family.RANDOM)
        .under(Model.RE)
        .onlySchemes(Scheme.RR, Scheme.WILD);
  }

  /** A rough time for the passes over the rows that any random-effects fit takes. */
  static double nanos(Design design) {
    int columns = design.basis().rank() + 1;
    return 20_000
        + columns * (2.0 * design.errorWeights().productCost() + 5.0 * design.rows() * columns);
  }

  /**
   * θ = σᵥ²/(Tσ_μ² + σᵥ²), where σ_μ² is the variance of the unit effects and σᵥ² that of the
   * remainders.
   */
  static double theta(Periods periods, ModelFit fit) {
    return 1 / (1 + periods.count() * fit.varianceRatio());
  }

  /** u'((θ²J̄ + E)⊗W)u/σᵥ², where J̄ takes a unit's mean over time and E = I − J̄. */
  private double errorScore(ModelFit fit) {
    double[] weighted = periods.scaleMeans(theta(periods, fit), fit.residuals());
    return Vectors.dot(weighted, weights.times(weighted)) / fit.variance();
  }

  private double error(ModelFit fit) {
    return errorScore(fit) / Math.sqrt(new WeightedOverTime(theta(periods, fit)).symmetricTrace());
  }

  // After multiplying by Σ^(−½), for the errors' variance Σ, this is the cross-section statistic
  // with (θJ̄ + E)⊗W for W.
  private double standardizedError(ModelFit fit) {
    double theta = theta(periods, fit);
    int count = periods.count();
    UnaryOperator<double[]> whiten = x -> periods.scaleMeans(Math.sqrt(theta), x);
    QuadraticForm form =
        new QuadraticForm(
            new WeightedOverTime(theta),
            Basis.of(basis.rows(), Vectors.map(basis.columns(), whiten)));
    double mean = form.mean();
    double[] byUnit =
        form.diagonalUnder(
            x -> Vectors.times(Math.sqrt(theta), periods.totals(x)),
            periods.units(),
            i -> -mean * theta * count);
    double[] byRow =
        form.diagonalUnder(whiten, basis.rows(), i -> -mean * (1 - (1 - theta) / count));
    double ratio = fit.varianceRatio();
    double ofEffects = ratio == 0 ? 0 : ratio * ratio * kurtosis(periods.means(fit.residuals()));
    double ofRemainders = kurtosis(periods.scaleMeans(0, fit.residuals()));
    double variance =
        ofEffects * Vectors.squaredNorm(byUnit)
            + ofRemainders * Vectors.squaredNorm(byRow)
            + form.centredTrace();
    return (errorScore(fit) - mean * basis.rows()) / Math.sqrt(variance);
  }

  /** Excess kurtosis about zero. */
  private static double kurtosis(double[] values) {
    double[] squares = Vectors.product(values, values);
    double total = Vectors.sum(squares);
    return values.length * Vectors.squaredNorm(squares) / (total * total) - 3;
  }

  /** (θJ̄ + E)⊗W. */
  private final class WeightedOverTime implements Operator {
    private final double theta;

    WeightedOverTime(double theta) {
      this.theta = theta;
    }

    @Override
    public int size() {
      return weights.size();
    }

    @Override
    public void multiply(double[] x, double[] out) {
      weights.multiply(periods.scaleMeans(theta, x), out);
    }

    @Override
    public void multiplyTransposed(double[] x, double[] out) {
      weights.multiplyTransposed(periods.scaleMeans(theta, x), out);
    }

    @Override
    public double[] diagonal() {
      return weights.diagonal();
    }

    @Override
    public double traceOfSquare() {
      return (periods.count() - 1 + theta * theta) * traceOfSquare;
    }

    @Override
    public double squaredNorm() {
      return (periods.count() - 1 + theta * theta) * squaredNorm;
    }
  }
}
