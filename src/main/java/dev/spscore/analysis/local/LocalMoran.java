package dev.spscore.analysis.local;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Tally;
import dev.spscore.io.Notes;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.ProductLaw;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.result.HotSpots;
import dev.spscore.statistic.NullLaw;
import dev.spscore.support.Cores;
import java.util.List;
import java.util.Optional;

/**
 * Each row's local Moran statistic with its exact p-value (Tiefelsdorf 2002), and the rows that
 * stand out.
 *
 * @param exact the p-values if the errors are normal
 * @param pValues equal to {@code exact} if the residuals look normal, and otherwise those of their
 *     {@link NormalScores}
 * @param adjusted Benjamini and Hochberg's adjustment of the p-values
 * @param spots 1 for a high residual among high ones, −1 for a low one among low ones, and
 *     otherwise 0
 */
public record LocalMoran(Field exact, Field pValues, Field adjusted, Field spots, HotSpots counts) {

  /** Iᵢ = n·uᵢ(Wu)ᵢ/u'u. */
  public static Field statistics(FittedRows rows) {
    return rows.residuals()
        .times(rows.laggedResiduals())
        .times(rows.facts().rows() / rows.response().residualSquares());
  }

  /** Why least-squares residuals have no local p-values, if they have none. */
  public static Optional<String> obstacle(FittedRows rows) {
    return rows.isPerfect()
        ? Optional.of(LeastSquares.PERFECT_FIT)
        : LocalMoments.obstacle(rows.design());
  }

  /**
   * The local statistics of least squares on the data's rows, which must have no {@link #obstacle}.
   * Empty if not even the residuals' normal scores are normal enough.
   */
  public static Optional<LocalMoran> of(
      FittedRows given, Alternative side, double level, Notes notes) {
    Blocks blocks = given.blocks();
    blocks.announce("finding hot spots");
    Optional<FittedRows> scores = NormalScores.of(given);
    if (scores.isPresent() && !NormalScores.areNormal(scores.get())) {
      return Optional.empty();
    }
    scores.ifPresent(
        any ->
            notes.add(
                "The residuals are not normal, so local_p_value and the hot spots come from their ranks. Otherwise single outliers would pass for hot spots."));
    FittedRows rows = scores.orElse(given);
    Field u = rows.residuals();
    LocalMoments moments = LocalMoments.of(rows.design());
    Field p = blocks.share(List.of(pValues(rows, moments, side)), true).get(0);
    Field adjusted = blocks.share(List.of(adjusted(blocks, p)), true).get(0);
    Field found = adjusted.map(value -> value <= level ? 1 : 0);
    Field spots =
        found
            .times(statistics(rows).map(ratio -> ratio > 0 && side != Alternative.LESS ? 1 : 0))
            .times(u.map(Math::signum));
    Field tested = p.map(value -> Double.isNaN(value) ? 0 : 1);
    double[] sums =
        blocks.gram(
                List.of(
                    tested,
                    found,
                    spots.map(spot -> Math.max(0, spot)),
                    spots.map(spot -> Math.max(0, -spot))))
            .get()[0];
    // Adding 0·p makes a row's spot NaN if it has no p-value.
    return Optional.of(
        new LocalMoran(
            scores.isPresent() ? pValues(given, moments, side) : p,
            p,
            adjusted,
            spots.plus(0, p),
            new HotSpots(
                Math.round(sums[2]),
                Math.round(sums[3]),
                Math.round(sums[1] - sums[2] - sums[3]),
                Math.round(sums[0]))));
  }

  private static Field pValues(FittedRows rows, LocalMoments moments, Alternative side) {
    Field ratios = statistics(rows).times(1.0 / rows.facts().rows());
    ProductLaw law = new ProductLaw(rows.facts().freedom());
    return new Field(block -> pValues(block, ratios.on(block), moments, law, side));
  }

  /**
   * The p-values of a block's rows: NaN for a row without neighbours, and where the effects tie a
   * residual to its lag.
   */
  private static double[] pValues(
      Block block, double[] ratios, LocalMoments moments, ProductLaw law, Alternative side) {
    double[] own = moments.own().on(block);
    double[] lagged = moments.lagged().on(block);
    double[] cross = moments.cross().on(block);
    double[] sizes = block.neighbours().weights().raisedRowSums(2);
    double[] p = Vectors.filled(block.rows(), Double.NaN);
    Cores.inRanges(
        block.own(),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double length = Math.sqrt(own[row] * lagged[row]);
            if (own[row] > 1e-9
                && lagged[row] > 1e-9 * sizes[row]
                && Math.abs(cross[row]) < (1 - 1e-9) * length) {
              double tail = law.beyond(ratios[row] / length, cross[row] / length);
              p[row] =
                  ratios[row] < 0
                      ? NullLaw.pValue(tail, 1 - tail, side)
                      : NullLaw.pValue(1 - tail, tail, side);
            }
          }
        });
    return p;
  }

  /**
   * Benjamini and Hochberg's adjusted p-values. Each is the least of p·n/rank from its own p
   * upwards. P-values within 0.2% of each other count as tied.
   */
  private static Field adjusted(Blocks blocks, Field p) {
    Tally tally = Tally.of(blocks, p).get();
    double[] least = new double[tally.keys().length];
    double sofar = 1;
    for (int bin = least.length - 1; bin >= 0; bin--) {
      sofar = Math.min(sofar, tally.means()[bin] * tally.count() / tally.upTo()[bin]);
      least[bin] = sofar;
    }
    return tally.lookUp(p, least);
  }
}
