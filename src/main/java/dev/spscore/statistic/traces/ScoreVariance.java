package dev.spscore.statistic.traces;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Projection;
import dev.spscore.statistic.ScoreStatistics;
import java.util.List;

/**
 * The variances of the quadratic score e'We and the linear score e'm, as multiples of what
 * independent errors of equal variance would give.
 */
public final class ScoreVariance {
  private ScoreVariance() {}

  /**
   * The factor by which a score's variance is inflated, and how many standard errors it lies above
   * one.
   */
  public record Inflation(double factor, double z) {}

  /**
   * Sums of the squared errors s and the squared weights V: Σs, s's, s'Vs, 1'V1, ‖V1‖² and ‖V‖².
   */
  private record Neighbouring(
      double squares,
      double fourths,
      double together,
      double weights,
      double rowSquares,
      double weightFourths) {}

  /**
   * The inflation of the variance of e'We, as far as the squared errors of neighbours go together.
   */
  public static Later<Inflation> ofQuadratic(BlockDesign design, Field errors) {
    Blocks blocks = design.blocks();

    Field squares = blocks.shared(errors.squared());
    Field lagged = blocks.lagged(squares, 2);
    Field rowSums = blocks.rowSums(2);
    Field fourths = blocks.rowSums(4);
    int n = design.facts().rows();
    return blocks
        .ask(
            Neighbouring.class,
            block ->
                new Neighbouring(
                    block.sum(squares),
                    block.squares(squares),
                    block.dot(squares, lagged),
                    block.sum(rowSums),
                    block.squares(rowSums),
                    block.sum(fourths)))
        .map(
            sums -> {
              double unit = ScoreStatistics.square(sums.squares / n);
              double spread = sums.fourths / (n * unit) - 1;
              double factor = sums.together / (unit * sums.weights);
              double variance =
                  2 * spread * spread * sums.weightFourths
                      + 4 * spread * Math.max(0, sums.rowSquares - sums.weights * sums.weights / n);
              return new Inflation(factor, (factor - 1) * sums.weights / Math.sqrt(variance));
            });
  }

  /** Σe², Σm², Σe²m², Σe⁴ and Σm⁴. */
  private record Paired(
      double errors, double means, double together, double errorFourths, double meanFourths) {}

  /**
   * The inflation of the variance of e'm, as far as the squared errors go with the squares of m.
   */
  public static Later<Inflation> ofLinear(BlockDesign design, Field m, Field errors) {
    Field squares = errors.squared();
    Field weights = m.squared();
    double n = design.facts().rows();
    return design
        .blocks()
        .ask(
            Paired.class,
            block ->
                new Paired(
                    block.squares(errors),
                    block.squares(m),
                    block.dot(squares, weights),
                    block.squares(squares),
                    block.squares(weights)))
        .map(
            sums -> {
              double excess = n * sums.together / (sums.errors * sums.means) - 1;
              double spreads =
                  (n * sums.errorFourths / (sums.errors * sums.errors) - 1)
                      * (n * sums.meanFourths / (sums.means * sums.means) - 1);
              return new Inflation(1 + excess, excess * Math.sqrt(n / spreads));
            });
  }

  /**
   * The larger of the inflations of e'We and e'm, and at least one, with each unit's errors free to
   * be correlated over time. Twice a gain in log-likelihood is too large by about this factor.
   *
   * @param errors a fitted model's errors
   */
  public static Later<Double> inflation(BlockDesign design, Field errors, Field m) {
    DesignFacts facts = design.facts();
    Blocks blocks = design.blocks();
    Later<double[][]> sums = blocks.gram(List.of(errors, m));
    Later<Double> together = blocks.unitSquares(errors.times(m));
    // A balanced panel's errors fill only the rows that its unit effects leave.
    int filled = facts.forward() ? facts.rowsLeft() : facts.rows();
    Later<Double> quadratic =
        facts.periods() == 1
            ? ofQuadratic(design, errors).map(Inflation::factor)
            : new BlockForm(blocks, Projection.identity(), Field.zeros())
                .over(blocks, errors)
                .and(
                    design.weightsSize(),
                    (between, size) -> between.squaredNorm(0) / (2 * size * filled / facts.rows()))
                .and(sums, (ratio, own) -> ratio / ScoreStatistics.square(own[0][0] / filled));
    // Removing a unit's mean itself correlates its errors, which the likelihood allows for.
    Later<Double> allowed =
        design
            .absorbsUnits()
            .map(units -> units ? (double) facts.rows() / (facts.rows() - facts.units()) : 1);
    Later<Double> linear =
        sums.and(
            together,
            (own, squares) -> own[1][1] == 0 ? 1 : squares * filled / (own[0][0] * own[1][1]));
    return quadratic
        .and(linear, Math::max)
        .and(allowed, (found, usual) -> Math.max(1, found / usual));
  }
}
