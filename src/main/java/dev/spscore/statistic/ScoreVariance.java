package dev.spscore.statistic;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.UnitForm;
import dev.spscore.model.Design;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Weights;

/**
 * The variances of the two kinds of score, as multiples of what independent errors of equal
 * variance would give.
 */
public final class ScoreVariance {
  private ScoreVariance() {}

  /** A multiple, and how many standard errors it lies above one. */
  record Inflation(double factor, double z) {}

  /** That of e'We, as far as the squared errors of neighbours go together. */
  static Inflation ofQuadratic(Weights weights, double[] errors) {
    double[] squares = relativeSquares(errors);
    Weights squared = weights.mapped(w -> w * w);
    double[] rowSums = squared.rowSums();
    double total = Vectors.sum(rowSums);
    double spread = Vectors.squaredNorm(squares) / squares.length - 1;
    double factor = Vectors.dot(squares, squared.times(squares)) / total;
    double variance =
        2 * spread * spread * squared.squaredNorm()
            + 4 * spread * Vectors.squaredNorm(Vectors.centred(rowSums));
    return new Inflation(factor, (factor - 1) * total / Math.sqrt(variance));
  }

  /** That of e'm, as far as the squared errors go with the squares of m. */
  static Inflation ofLinear(double[] m, double[] errors) {
    double[] squares = Vectors.centred(relativeSquares(errors));
    double[] weights = Vectors.centred(relativeSquares(m));
    double excess = Vectors.dot(squares, weights) / m.length;
    return new Inflation(
        1 + excess,
        excess * Math.pow(m.length, 1.5) / (Vectors.norm(squares) * Vectors.norm(weights)));
  }

  private static double[] relativeSquares(double[] values) {
    double[] squares = Vectors.product(values, values);
    return Vectors.times(1 / Vectors.mean(squares), squares);
  }

  /**
   * The larger of the two, and at least one, with each unit's errors free to be correlated over
   * time. Twice a gain in log-likelihood is too large by about this.
   *
   * @param errors a fitted model's, on the design's rows
   */
  public static double inflation(Design design, double[] errors, double[] m) {
    Weights weights = design.errorWeights();
    int[] unitOfRow = design.unitOfRow();
    RectangularRows byUnit =
        RectangularRows.indicators(unitOfRow, design.periods().units(), errors);
    double variance = Vectors.squaredNorm(errors) / errors.length;
    double quadratic =
        design.periods().count() == 1
            ? ofQuadratic(weights, errors).factor
            : new UnitForm.Prepared(
                        LevelMeans.none(errors.length), weights, new double[errors.length])
                    .over(byUnit)
                    .squaredNorm()
                / (2 * weights.symmetricTrace() * variance * variance);
    double squares = Vectors.squaredNorm(m);
    double linear =
        squares == 0 ? 1 : Vectors.squaredNorm(byUnit.transposed().times(m)) / (variance * squares);
    // Removing a unit's mean itself correlates its errors, which the likelihood allows for.
    double allowed =
        design.absorbsUnits()
            ? (double) errors.length / (errors.length - design.periods().units())
            : 1;
    return Math.max(1, Math.max(quadratic, linear) / allowed);
  }
}
