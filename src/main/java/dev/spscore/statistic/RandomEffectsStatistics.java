package dev.spscore.statistic;

import static java.util.Objects.requireNonNull;

import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.PanelInformation;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Weights;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Tests in random-effects panels: those of Baltagi and Yang (2012, 13 and 15), and those of the
 * generalized model of Baltagi, Egger and Pfaffermayr (2006).
 */
final class RandomEffectsStatistics implements FittedStatistics {
  private static final long serialVersionUID = 1;

  private final Basis basis;
  private final Periods periods;
  private final Models models;
  private final Weights weights;
  private final double traceOfSquare;
  private final double squaredNorm;
  private final boolean repeated;

  RandomEffectsStatistics(Design design, Models models, boolean repeated) {
    this.models = models;
    this.repeated = repeated;
    basis = design.basis();
    periods = design.periods();
    weights = design.errorWeights();
    traceOfSquare = weights.crossSection().traceOfSquare();
    squaredNorm = weights.crossSection().squaredNorm();
  }

  /** The most general model that a test fits. */
  static Model largestModel(SpatialTest test) {
    return switch (test) {
      case RE_LR_JOINT, RE_LR_ANSELIN, RE_LR_KKP -> Model.RE_GENERAL;
      default -> requireNonNull(test.nullModel());
    };
  }

  @Override
  public double nanos(SpatialTest test) {
    double passes =
        20_000
            + (basis.rank() + 1.0)
                * (2.0 * weights.productCost() + 5.0 * basis.rows() * (basis.rank() + 1));
    return switch (largestModel(test)) {
      case RE -> passes;
      case RE_KKP -> passes + 300_000;
      default -> passes + 50 * (20_000 + models.panel().factorizationWork());
    };
  }

  @Override
  public double value(SpatialTest test, Models.Fits fits, Set<String> notes) {
    ModelFit fit = fits.of(requireNonNull(test.nullModel()));
    if (test.question() == Question.STRUCTURE && fit.parameters().varianceRatio() == 0) {
      throw new NumericalFailure(
          "the unit effects have no variance at the null fit, so their spatial parameter is not identified");
    }
    return switch (test) {
      case RE_LM_ERROR -> error(fit);
      case RE_SLM_ERROR -> standardizedError(fit);
      case RE_LM_JOINT, RE_LM_KKP -> sharedParameter(test, fit, notes);
      case RE_LM_ANSELIN -> {
        PanelInformation.Score score =
            new PanelInformation(models.panel()).effectScore(fit, multiplierTraces(fit));
        noteTraces(test, score.traceError(), notes);
        yield score.standardized() * score.standardized();
      }
      default -> Math.max(0, 2 * (fits.of(Model.RE_GENERAL).logLikelihood() - fit.logLikelihood()));
    };
  }

  /** θ = σᵥ²/(Tσ_μ² + σᵥ²). */
  private double theta(ModelFit fit) {
    return 1 / (1 + periods.count() * fit.parameters().varianceRatio());
  }

  /** u'((θ²J̄ + E)⊗W)u/σᵥ². */
  private double errorScore(ModelFit fit) {
    double[] weighted = periods.scaleMeans(theta(fit), fit.residuals());
    return Vectors.dot(weighted, weights.times(weighted)) / fit.variance();
  }

  private double error(ModelFit fit) {
    return errorScore(fit)
        / Math.sqrt(
            (periods.count() - 1 + theta(fit) * theta(fit)) * (traceOfSquare + squaredNorm));
  }

  // After multiplying by Σ^(−½) this is the cross-section form, with (θJ̄ + E)⊗W for W.
  private double standardizedError(ModelFit fit) {
    double theta = theta(fit);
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
    double ratio = fit.parameters().varianceRatio();
    double effectsPart =
        ratio == 0
            ? 0
            : ratio
                * ratio
                * kurtosis(periods.means(fit.residuals()))
                * Vectors.squaredNorm(byUnit);
    double variance =
        effectsPart
            + kurtosis(periods.scaleMeans(0, fit.residuals())) * Vectors.squaredNorm(byRow)
            + form.centredTrace();
    return (errorScore(fit) - mean * basis.rows()) / Math.sqrt(variance);
  }

  /** Excess kurtosis about zero. */
  private static double kurtosis(double[] values) {
    double[] squares = Vectors.product(values, values);
    return values.length
            * Vectors.squaredNorm(squares)
            / ScoreStatistics.square(Vectors.sum(squares))
        - 3;
  }

  /** z_b²/2b + z_w²/(2b(T − 1)), where D is similar to G + G' for G = W(I − ρW)⁻¹. */
  private double sharedParameter(SpatialTest test, ModelFit fit, Set<String> notes) {
    double rho = fit.parameters().error();
    Probes.Traces g = multiplierTraces(fit);
    noteTraces(test, g.relativeError(), notes);
    double trace = 2 * g.values()[0];
    double b = 2 * (g.values()[1] + g.values()[2]) - trace * trace / periods.units();
    int shorter = periods.count() - 1;
    double between =
        periods.count()
                * theta(fit)
                * slope(weights.crossSection(), rho, periods.means(fit.residuals()))
                / fit.variance()
            - trace;
    double within =
        slope(weights, rho, periods.scaleMeans(0, fit.residuals())) / fit.variance()
            - shorter * trace;
    return (between * between + within * within / shorter) / (2 * b);
  }

  private Probes.Traces multiplierTraces(ModelFit fit) {
    double rho = fit.parameters().error();
    if (rho == 0) {
      return Probes.Traces.exact(0, traceOfSquare, squaredNorm);
    }
    return repeated
        ? models.panel().interpolatedMultiplierTraces(rho)
        : models.errorFilter().multiplierTraces(rho);
  }

  /** x'(W'A + A'W)x. */
  private static double slope(Weights weights, double rho, double[] x) {
    double[] lagged = weights.times(x);
    return 2 * Vectors.dot(lagged, Vectors.plus(x, -rho, lagged));
  }

  private static void noteTraces(SpatialTest test, double error, Set<String> notes) {
    if (error > 0) {
      notes.add(Uncertainty.traceNote(test.id() + " is", error));
    }
  }

  /** (θJ̄ + E)⊗W. */
  private final class WeightedOverTime implements Operator {
    private static final long serialVersionUID = 1;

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
