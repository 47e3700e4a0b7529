package dev.spscore.moments;

import dev.spscore.engine.Field;
import dev.spscore.model.Equation;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;

/**
 * Kelejian and Prucha's (1999) estimate of ρ and σ², from three moments of e = u − ρWu.
 *
 * @param variance on the response's own scale
 * @param range where ρ was sought
 */
public record ErrorMoments(double rho, double variance, Interval range) {
  private static final int STEPS = 400;

  /** The cross-products of u, Wu and WWu, and then ‖W‖², 1'W1 and ‖W1‖². */
  private record Sums(
      double[][] lags, double squaredWeights, double weights, double rowSumSquares) {}

  /** Estimates ρ and σ² from a first fit's residuals. */
  public static ErrorMoments of(Equation equation, TwoStage first) {
    FittedRows rows = equation.rows();
    Field u = first.residuals();
    Field once = equation.lagged(List.of(u), true).get(0);
    Field twice = equation.lagged(List.of(once), true).get(0);

    Field rowSums = rows.blocks().rowSums(1);
    Field rowSquares = rows.blocks().rowSums(2);
    Sums sums =
        rows.blocks()
            .now(
                Sums.class,
                block ->
                    new Sums(
                        Vectors.gram(block.values(List.of(u, once, twice)), block.own()),
                        block.sum(rowSquares),
                        block.sum(rowSums),
                        block.squares(rowSums)));
    double[][] s = sums.lags;
    // Each moment is a quadratic in ρ, less σ² times its entry here.
    double[] loadings = {rows.facts().rows(), sums.squaredWeights, 0};
    double[][] terms = {
      {s[0][0], s[1][1], s[1][0]},
      {-2 * s[1][0], -2 * s[2][1], -s[1][1] - s[2][0]},
      {s[1][1], s[2][2], s[2][1]}
    };
    Basis along = Basis.of(3, new double[][] {loadings});
    double[][] rest = Vectors.map(terms, along::residual);
    // One over the mean row sum, with each row weighted by its sum: one if rows are scaled.
    double end = sums.weights / sums.rowSumSquares;
    Interval range = new Interval(-end, end).inside(1e-6);
    double rho = least(rest, range);
    double scale = rows.response().scale();
    return new ErrorMoments(
        rho, along.coefficients(along.coordinates(at(terms, rho)))[0] / scale / scale, range);
  }

  private static double[] at(double[][] terms, double rho) {
    return Vectors.combine(terms, new double[] {1, rho, rho * rho}, 3);
  }

  /**
   * The ρ that minimizes the moments' sum of squares, which is a quartic. Each of its valleys is
   * found to within rounding, where its slope changes sign.
   */
  private static double least(double[][] terms, Interval range) {
    UnivariateFunction slope =
        rho -> Vectors.dot(at(terms, rho), Vectors.plus(terms[1], 2 * rho, terms[2]));
    List<Double> candidates = new ArrayList<>(List.of(range.lower(), range.upper()));
    double width = (range.upper() - range.lower()) / STEPS;
    for (int step = 0; step < STEPS; step++) {
      double low = range.lower() + step * width;
      double high = low + width;
      if (slope.value(low) < 0 && slope.value(high) >= 0) {
        candidates.add(new BisectionSolver(1e-15 * range.upper()).solve(200, slope, low, high));
      }
    }
    return Collections.min(
        candidates, Comparator.comparingDouble(rho -> Vectors.squaredNorm(at(terms, rho))));
  }

  /** Fits the equation again, on data filtered by I − ρW₂. */
  public TwoStage refit(Equation equation, TwoStage.Problem problem) {
    return new TwoStage(equation, problem.filtered(equation, rho));
  }
}
