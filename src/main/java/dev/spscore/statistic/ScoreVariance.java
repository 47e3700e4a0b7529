package dev.spscore.statistic;

import dev.spscore.model.DesignFacts;
import dev.spscore.model.Field;
import dev.spscore.model.FittedRows;

/**
 * The variances of the two kinds of score, as multiples of what independent errors of equal
 * variance would give.
 */
public final class ScoreVariance {
  private ScoreVariance() {}

  /** A multiple, and how many standard errors it lies above one. */
  record Inflation(double factor, double z) {}

  /** That of e'We, as far as the squared errors of neighbours go together. */
  static Inflation ofQuadratic(FittedRows rows, Field errors) {
    Field ones = Field.ones();
    Field squares = rows.shared(errors.squared());
    Field rowSums = rows.errorLag(ones, 2);
    double[] sums =
        rows.dots(
            squares,
            ones,
            squares,
            squares,
            squares,
            rows.errorLag(squares, 2),
            rowSums,
            ones,
            rowSums,
            rowSums,
            rows.errorLag(ones, 4),
            ones);
    int n = rows.facts().rows();
    double unit = ScoreStatistics.square(sums[0] / n);
    double total = sums[3];
    double spread = sums[1] / (n * unit) - 1;
    double factor = sums[2] / (unit * total);
    double variance =
        2 * spread * spread * sums[5] + 4 * spread * Math.max(0, sums[4] - total * total / n);
    return new Inflation(factor, (factor - 1) * total / Math.sqrt(variance));
  }

  /** That of e'm, as far as the squared errors go with the squares of m. */
  static Inflation ofLinear(FittedRows rows, Field m, Field errors) {
    Field squares = errors.squared();
    Field weights = m.squared();
    double[] sums =
        rows.dots(errors, errors, m, m, squares, weights, squares, squares, weights, weights);
    double n = rows.facts().rows();
    double excess = n * sums[2] / (sums[0] * sums[1]) - 1;
    double spreads =
        (n * sums[3] / (sums[0] * sums[0]) - 1) * (n * sums[4] / (sums[1] * sums[1]) - 1);
    return new Inflation(1 + excess, excess * Math.sqrt(n / spreads));
  }

  /**
   * The larger of the two, and at least one, with each unit's errors free to be correlated over
   * time. Twice a gain in log-likelihood is too large by about this.
   *
   * @param errors a fitted model's
   * @param weightsTrace t(W₂,W₂)
   */
  public static double inflation(FittedRows rows, Field errors, Field m, double weightsTrace) {
    DesignFacts facts = rows.facts();
    Field scores = errors.times(m);
    double[] sums =
        rows.sum(
                (block, totals) ->
                    totals.add(
                        "sums",
                        block.dot(errors, errors),
                        block.dot(m, m),
                        block.unitSquares(scores.on(block))))
            .values("sums");
    // A balanced panel's errors fill only the rows that its unit effects leave.
    double variance = sums[0] / (facts.forward() ? facts.rowsLeft() : facts.rows());
    double quadratic =
        facts.periods() == 1
            ? ofQuadratic(rows, errors).factor
            : rows.squaresBetweenUnits(errors) / (2 * weightsTrace * variance * variance);
    double linear = sums[1] == 0 ? 1 : sums[2] / (variance * sums[1]);
    // Removing a unit's mean itself correlates its errors, which the likelihood allows for.
    double allowed =
        rows.absorbsUnits() ? (double) facts.rows() / (facts.rows() - facts.units()) : 1;
    return Math.max(1, Math.max(quadratic, linear) / allowed);
  }
}
