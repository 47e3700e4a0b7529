package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.SparsePencil;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of the generalized random-effects model for one response, with β and σ²
 * concentrated out (Baltagi, Egger and Pfaffermayr 2006). It splits into a part from the unit means
 * and a part from the deviations, and is written in τ = Tφ. The other symbols are those of {@link
 * Coupling}.
 */
final class PanelLikelihood {
  private final PanelSearch search;
  private final LeastSquares ordinary;
  private final FilteredGram between;
  private final FilteredGram within;

  private final int rank;
  private final Lazy<double[][][]> expansion = new Lazy<>(this::expand);
  private Coupling.@Nullable Solver solver;

  /** The weighted cross-products of the regressors and the response, with −½ log|Ω/σ²|. */
  record Point(double[][] gram, double determinantTerm) {}

  PanelLikelihood(PanelSearch search, double[] y) {
    this.search = search;
    ordinary = LeastSquares.of(search.basis, y).requireResiduals();
    double[] u = ordinary.residuals();
    between = search.between.with(search.scaledMeans(u));
    within = search.within.with(search.periods.scaleMeans(0, u));

    rank = search.basis.rank();
    double[][] deviations = Matrices.partialOut(within.at(0), rank);
    if (deviations[rank][rank] <= 1e-12 * Vectors.squaredNorm(u)) {
      throw new NumericalFailure(
          "the residuals do not vary over time, so the likelihood has no maximum");
    }
  }

  /**
   * The point at ρ₁ = ρ₂ = ρ, where V is a multiple of R⁻¹. It leaves out the determinant T·log|B|.
   */
  Point shared(double tau, double rho) {
    return new Point(
        between.addTo(within.at(rho), 1 / (1 + tau), rho),
        -0.5 * search.periods.units() * Math.log1p(tau));
  }

  Point general(double tau, double rho1, double rho2) {
    if (solver == null) {
      solver = search.coupling().newSolver();
    }
    SparsePencil.Factored coupled = solver.at(tau, rho1, rho2);
    double[][] gram = within.at(rho2);
    double[][] left = new double[rank + 1][];
    for (int j = 0; j <= rank; j++) {
      left[j] = squared(rho2, j);
      double[] right = coupled.solver().apply(squared(rho1, j));
      for (int i = 0; i <= j; i++) {
        gram[i][j] += Vectors.dot(left[i], right);
      }
    }
    return new Point(
        gram,
        search.filter.logDeterminant(rho1)
            + search.periods.count() * search.filter.logDeterminant(rho2)
            - coupled.logDeterminant() / 2);
  }

  /** For each column z of means: z, (W + W')z and W'Wz. */
  private double[][][] expand() {
    Weights w = search.period;
    return Arrays.stream(between.filtered(0))
        .map(z -> new double[][] {z, w.symmetricTimes(z), w.transposeTimes(w.times(z))})
        .toArray(double[][][]::new);
  }

  /** (I − ρW)'(I − ρW) times a column of means. */
  private double[] squared(double rho, int column) {
    return Vectors.combine(
        expansion.get()[column], new double[] {1, -rho, rho * rho}, search.periods.units());
  }

  /** The point at any τ, ρ₁ and ρ₂, with every determinant in it. */
  Point at(double tau, double rho1, double rho2) {
    if (rho1 != rho2 && tau > 0) {
      return general(tau, rho1, rho2);
    }
    Point point = shared(tau, rho2);
    return new Point(
        point.gram,
        point.determinantTerm + search.periods.count() * search.filter.logDeterminant(rho2));
  }

  /** The log-likelihood at a point, whose cross-products are overwritten. */
  double value(Point point) {
    return ModelFit.concentrated(
            Matrices.partialOut(point.gram, rank)[rank][rank], ordinary.residuals().length)
        + point.determinantTerm;
  }

  ModelFit fit(Model model, double tau, double rho1, double rho2, List<String> boundaries) {
    Point point = at(tau, rho1, rho2);
    double logLikelihood = value(point);
    double[] shift = Matrices.coefficients(point.gram, rank, rank);
    double[] residuals = Vectors.plus(ordinary.residuals(), -1, search.basis.combine(shift));

    return new ModelFit(
        model,
        Map.of(
            Uncertainty.ERROR,
            rho2,
            Uncertainty.EFFECT_ERROR,
            rho1,
            Uncertainty.VARIANCE_RATIO,
            tau / search.periods.count()),
        Vectors.plus(ordinary.coordinates(), 1, shift),
        point.gram[rank][rank] / residuals.length,
        logLikelihood,
        residuals,
        boundaries,
        search.stopsEarlyAt(Math.min(rho1, rho2)));
  }
}
