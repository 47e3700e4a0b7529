package dev.spscore.model;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.io.Labels;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import java.util.Arrays;
import java.util.List;

/**
 * The correlation of a unit's residuals in successive periods.
 *
 * @param excess the correlation less what independent errors would give, which is below zero within
 *     units
 * @param statistic N(0,1) without such correlation, even if units differ in variance (Born and
 *     Breitung 2016)
 * @param units how many units the statistic rests on
 */
public record SerialCorrelation(
    double value,
    double excess,
    double pairs,
    boolean withinUnits,
    double statistic,
    double units) {
  public static final String TEST = "serial-correlation";

  /**
   * Sums over the pairs of a unit's successive residuals.
   *
   * @param removed what taking out the units' means subtracts from the correlation, summed over the
   *     pairs
   * @param scores how many units' scores are not zero, the scores' sum, and their sum of squares. A
   *     unit's score is its products less their null mean.
   */
  record Sums(double products, double squares, double removed, double pairs, double[] scores) {}

  /**
   * The sums over the first {@code rows} rows, where each unit's rows are in order of time. If
   * {@code withinUnits}, each unit's mean is removed first.
   */
  static Sums sums(double[] residuals, int[] unit, int[] period, int rows, boolean withinUnits) {
    int[] counts = Indices.counts(unit);
    double[] u = withinUnits ? LevelMeans.of(unit).residual(residuals) : residuals;
    int[] latest = new int[counts.length];
    Arrays.fill(latest, -1);
    double[] scores = new double[counts.length];
    double products = 0;
    double squares = 0;
    double removed = 0;
    int pairs = 0;
    for (int row = 0; row < rows; row++) {
      int before = latest[unit[row]];
      if (before >= 0 && period[before] == period[row] - 1) {
        double product = u[row] * u[before];
        double square = (u[row] * u[row] + u[before] * u[before]) / 2;
        int periods = counts[unit[row]];
        products += product;
        squares += square;
        // Two deviations from their own mean are opposite, whatever the errors are.
        scores[unit[row]] +=
            !withinUnits ? product : periods > 2 ? product + square / (periods - 1) : 0;
        removed += withinUnits ? 1.0 / periods : 0;
        pairs++;
      }
      latest[unit[row]] = row;
    }
    return new Sums(
        products,
        squares,
        removed,
        pairs,
        new double[] {
          Indices.where(scores.length, at -> scores[at] != 0).length,
          Vectors.sum(scores),
          Vectors.squaredNorm(scores)
        });
  }

  /** The sums for entries that each hold a residual and its period, keyed by the unit's id. */
  static Sums sums(Keyed rows, boolean withinUnits) {
    int[] periods = Indices.of(rows.size(), row -> (int) rows.values()[1][row]);
    int[] order = Indices.sortedBy(periods);
    Keyed sorted = rows.pick(order);
    return sums(
        sorted.values()[0],
        Labels.codes(sorted.keys()),
        Indices.lookUp(periods, order),
        order.length,
        withinUnits);
  }

  /**
   * The serial correlation of any values on the data's rows; if {@code withinUnits}, after each
   * unit's mean is removed.
   */
  public static Later<SerialCorrelation> of(BlockDesign design, Field u, boolean withinUnits) {
    Blocks blocks = design.blocks();
    if (blocks.scatter() == Scatter.UNITS) {
      PerBlock.Recipe<Keyed> entries =
          block ->
              new Keyed(
                  block.ids(),
                  new double[][] {u.on(block), Vectors.of(block.rows(), block::period)});
      return blocks
          .askByKey(Sums.class, entries, List.of(), bucket -> sums(bucket, withinUnits))
          .map(found -> of(found, withinUnits));
    }
    int[] units = design.whole().map(whole -> whole.periods().unitOfRow()).orElse(null);
    PerBlock.Recipe<Sums> part =
        block ->
            sums(
                u.on(block),
                units == null ? block.units() : units,
                block.periods(),
                units == null ? block.own() : units.length,
                withinUnits);
    return blocks.ask(Sums.class, part).map(found -> of(found, withinUnits));
  }

  private static SerialCorrelation of(Sums sums, boolean withinUnits) {
    double value = sums.products / sums.squares;
    return new SerialCorrelation(
        value,
        value + sums.removed / (sums.pairs - sums.removed),
        sums.pairs,
        withinUnits,
        sums.scores[1] / Math.sqrt(sums.scores[2]),
        sums.scores[0]);
  }

  /** Whether the excess correlation is beyond both chance and {@code size}. */
  public boolean exceeds(double size) {
    return Math.abs(excess) > Math.max(size, 3 / Math.sqrt(pairs));
  }

  /** Whether the test rejects at 0.1%, and the excess correlation is too large to ignore. */
  public boolean isStrong() {
    return Math.abs(statistic) > 3.29 && Math.abs(excess) > 0.1;
  }
}
