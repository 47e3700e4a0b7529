package dev.spscore.analysis.local;

import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Tally;
import dev.spscore.model.FittedRows;
import dev.spscore.numeric.Vectors;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Replaces residuals that are not normal by the normal values that have their ranks. Under the
 * normal law, each outlier would otherwise make a hot spot.
 */
final class NormalScores {
  /**
   * The value of Jarque and Bera's statistic from which residuals are not taken to be normal: its
   * 10% point.
   */
  private static final double NOT_NORMAL = 4.6;

  private static final int MOST_ROUNDS = 4;
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private NormalScores() {}

  /**
   * The number of rows that have a residual, and the sums of the rescaled residuals' powers over
   * them.
   */
  private record Powers(double rows, double squares, double cubes, double fourths) {
    static Powers of(FittedRows fit) {
      Field scale = fit.design().maker().leverageScale();
      Field e = fit.residuals().times(scale);
      Field squares = e.squared();
      Field counted = scale.map(Math::signum);
      return fit.blocks()
          .ask(
              Powers.class,
              block ->
                  new Powers(
                      block.sum(counted),
                      block.squares(e),
                      block.dot(squares, e),
                      block.squares(squares)))
          .get();
    }

    double skewness() {
      return cubes / (rows * Math.pow(squares / rows, 1.5));
    }

    double excessKurtosis() {
      return rows * fourths / (squares * squares) - 3;
    }
  }

  /**
   * Whether the fit of the normal scores has normal residuals. They stay skewed when many outcomes
   * share one value.
   */
  static boolean areNormal(FittedRows scores) {
    Powers sums = Powers.of(scores);
    return Math.abs(sums.skewness()) < Math.max(0.3, 2 * Math.sqrt(6 / sums.rows))
        && sums.excessKurtosis() < Math.max(0.5, 2 * Math.sqrt(24 / sums.rows));
  }

  /** The fit of the scores on the same design; empty if the residuals look normal as they are. */
  static Optional<FittedRows> of(FittedRows rows) {
    Powers sums = Powers.of(rows);
    if (sums.rows * (Math.pow(sums.skewness(), 2) / 6 + Math.pow(sums.excessKurtosis(), 2) / 24)
        < NOT_NORMAL) {
      return Optional.empty();
    }
    // Rounding to a fixed step keeps the bins few near zero.
    double step = Math.sqrt(sums.squares / sums.rows) / 4096;
    Field values =
        rows.residuals()
            .times(1 / step)
            .plus(1, rows.design().maker().leverageScale().map(has -> has > 0 ? 0 : Double.NaN));
    return Optional.of(fitScores(rows, values, MOST_ROUNDS));
  }

  /**
   * Fits the normal scores, in rounds. An outlier shifts its level's effect, and so the ranks of
   * all others in that level. Each further round takes back what the effects and regressors explain
   * of the scores.
   */
  private static FittedRows fitScores(FittedRows rows, Field values, int rounds) {
    Blocks blocks = rows.blocks();
    Field ranked = values.map(Math::rint);
    Tally tally = Tally.of(blocks, ranked).get();
    double[] ofBins =
        Vectors.of(
            tally.keys().length,
            bin ->
                NORMAL.inverseCumulativeProbability(
                    (tally.rank(bin) - 0.375) / (tally.count() + 0.25)));
    Field scores =
        stored(
            blocks,
            "normal scores",
            tally.lookUp(ranked, ofBins).map(score -> Double.isNaN(score) ? 0 : score));
    FittedRows fit = FittedRows.of(rows.design(), scores, 1).get();
    boolean settled = fit.response().residualSquares() > 0.998 * blocks.dot(scores, scores).get();
    return rounds == 1 || settled
        ? fit
        : fitScores(
            rows,
            stored(
                blocks,
                "ranked values",
                values.plus(-1 / meanSlope(tally), scores.plus(-1, fit.residuals()))),
            rounds - 1);
  }

  /** Stores the field in the place of the last round's field of that name. */
  private static Field stored(Blocks blocks, String name, Field field) {
    return blocks.store(List.of(name), List.of(field), true, true).get(0);
  }

  /**
   * The mean slope of the normal score against the ranked value, from the quantiles that have the
   * scores −2 to 2.
   */
  private static double meanSlope(Tally tally) {
    double[] quantiles = Vectors.of(5, at -> tally.quantile(NORMAL.cumulativeProbability(at - 2)));
    return Vectors.dot(
        new double[] {0.16, 0.34, 0.34, 0.16},
        Vectors.of(4, at -> 1 / (quantiles[at + 1] - quantiles[at])));
  }
}
