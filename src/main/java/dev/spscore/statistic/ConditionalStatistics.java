package dev.spscore.statistic;

import dev.spscore.likelihood.HeteroskedasticFit;
import dev.spscore.likelihood.Information;
import dev.spscore.likelihood.ModelFit;
import dev.spscore.likelihood.Models;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.model.Design;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/** Tests that need a cross-section model fitted (Anselin, Bera, Florax and Yoon 1996). */
final class ConditionalStatistics implements FittedStatistics {
  private static final long serialVersionUID = 1;

  private final Basis basis;
  private final Models models;
  private final boolean repeated;
  private final Lazy<Basis> variance;

  ConditionalStatistics(Design design, Models models, boolean repeated) {
    this.models = models;
    this.repeated = repeated;
    basis = design.basis();
    int rows = design.rows();
    double[][] columns = design.varianceColumns();
    variance =
        new Lazy<>(
            () ->
                Basis.of(rows, Vectors.append(new double[][] {Vectors.filled(rows, 1)}, columns)));
  }

  @Override
  public double nanos(SpatialTest test) {
    return 10_000
        + 40.0 * models.errorFilter().weights().productCost()
        + 2.0 * basis.rows() * basis.rank() * (basis.rank() + 10);
  }

  @Override
  public double value(SpatialTest test, Models.Fits fits, Set<String> notes) {
    Weights w1 = models.lagFilter().weights();
    Weights w2 = models.errorFilter().weights();
    return switch (test) {
      case LM_ERROR_GIVEN_LAG -> {
        ModelFit fit = fits.of(Model.LAG);
        yield standardized(test, w2.times(fit.residuals()), fit, notes);
      }
      case LM_LAG_GIVEN_ERROR -> {
        ModelFit fit = fits.of(Model.ERROR);
        double[] lagged = w1.times(fits.response());
        yield standardized(
            test, Vectors.plus(lagged, -fit.parameters().error(), w2.times(lagged)), fit, notes);
      }
      case LR_LAG -> ratioToLeastSquares(fits, Model.LAG);
      case LR_ERROR -> ratioToLeastSquares(fits, Model.ERROR);
      default -> heteroskedastic(w2, fits.response());
    };
  }

  /**
   * The score ε'v/σ², times the root of the tested parameter's entry in the inverse information.
   */
  private double standardized(
      SpatialTest test, double[] direction, ModelFit fit, Set<String> notes) {
    Information.Matrix information =
        repeated ? models.information().interpolatedAt(fit) : models.information().at(fit);
    if (information.traceError() > 0) {
      notes.add(Uncertainty.traceNote(test.id() + " is", information.traceError()));
    }
    int k = basis.rank();
    int tested = fit.model() == Model.LAG ? k + 2 : k + 1;
    int nuisance = fit.model() == Model.LAG ? k + 1 : k + 2;
    int[] order =
        IntStream.concat(IntStream.rangeClosed(0, k), IntStream.of(nuisance, tested)).toArray();
    double[][] ordered = Matrices.select(information.entries(), order);
    // A large mean inflates this entry, and cancels again, without making the test undefined.
    double size = 1e-3 * ordered[k + 2][k + 2];
    double remaining = Statistic.above(Matrices.partialOut(ordered, k + 2)[k + 2][k + 2], size);
    return Vectors.dot(fit.residuals(), direction) / (fit.variance() * Math.sqrt(remaining));
  }

  private double ratioToLeastSquares(Models.Fits fits, Model model) {
    double restricted =
        ModelFit.ofLeastSquares(LeastSquares.of(basis, fits.response())).logLikelihood();
    return Math.max(0, 2 * (fits.of(model).logLikelihood() - restricted));
  }

  /** u'Ω⁻¹Wu/√t(V,V) with V = Ω^(−½)WΩ^(½). */
  private double heteroskedastic(Weights weights, double[] y) {
    HeteroskedasticFit fit = HeteroskedasticFit.of(basis, variance.get(), y);
    double[] inverse = Arrays.stream(fit.deviations()).map(value -> 1 / value).toArray();
    double score =
        Vectors.dot(
            Vectors.product(fit.standardized(), inverse),
            weights.times(Vectors.product(fit.standardized(), fit.deviations())));
    double squares =
        Vectors.dot(
            Vectors.product(inverse, inverse),
            weights.mapped(w -> w * w).times(Vectors.product(fit.deviations(), fit.deviations())));
    return score / Math.sqrt(weights.traceOfSquare() + squares);
  }
}
