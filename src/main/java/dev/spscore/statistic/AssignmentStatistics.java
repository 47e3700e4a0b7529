package dev.spscore.statistic;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Caution;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Jochmans's (2023) test of whether a trait is spread over groups at random within urns, which are
 * the levels of the absorbed effects.
 */
final class AssignmentStatistics {
  static final SpatialTest RANDOM =
      SpatialTest.fromRows("random-assignment", Question.ASSIGNMENT, AssignmentStatistics::prepare)
          .on(Family.FIXED)
          .onRequest()
          .without(Assumption.values());

  /** With fewer urns than this, a 5% test rejects 7 to 8% of random assignments. */
  private static final int ENOUGH_URNS = 80;

  private static final NullLaw LAW = new NullLaw.Normal(false);

  private AssignmentStatistics() {}

  /**
   * The urns' terms q, of which the statistic is Σq/√Σq².
   *
   * @param totals the count of nonzero terms, Σq and Σq²
   * @param wide for each urn that spans blocks, its parts of q and of u'u
   */
  private record Urns(double[] totals, ByIndex wide) {
    void add(double q, double squares) {
      // An urn that holds a single group has a q of zero, whatever the trait.
      if (Math.abs(q) > 1e-10 * squares) {
        Vectors.addScaled(totals, 1, new double[] {1, q, q * q});
      }
    }
  }

  private static Later<RowStatistic> prepare(BlockDesign design) {
    if (design.facts().periods() > 1 || !design.isPlain()) {
      return Later.of(
          undefined("it needs one period, no case weights, and the urns alone after the bar"));
    }
    Blocks blocks = design.blocks();
    Projection urns = design.effects().with(List.of());
    Field noise = Field.noise(29);
    // W leaves an urn's constant as it is, if it averages over others in the urn.
    return urns.rest(blocks, noise)
        .map(rest -> blocks.shared(noise.plus(-1, rest.values())))
        .then(
            z ->
                blocks.gram(List.of(z, design.lagged(z).plus(-1, z.times(design.hasNeighbours())))))
        .map(
            gram ->
                gram[1][1] <= 1e-18 * gram[0][0]
                    ? AssignmentStatistics::read
                    : undefined(
                        "it needs rows of W that sum to one, and neighbours that share an urn, which is a level of the set after the bar"));
  }

  private static RowStatistic undefined(String reason) {
    return rows -> Later.of(Reading.of(Double.NaN, LAW, reason));
  }

  private static Later<Reading> read(FittedRows rows) {
    Projection maker = rows.design().maker();
    Field a = rows.residuals();
    return maker
        .rest(rows.blocks(), maker.centred(rows.design().lagged(rows.response().y())))
        .map(Projection.Rest::values)
        .then(
            b ->
                rows.blocks()
                    .ask(Urns.class, block -> urns(block, maker, a.on(block), b.on(block))))
        .map(AssignmentStatistics::finish);
  }

  private static Urns urns(Block block, Projection maker, double[] a, double[] b) {
    double[] inverseSizes = maker.means(block).inverseSizes();
    int[] urnOfRow = Arrays.copyOf(maker.means(block).levelOfRow(), block.own());
    double[] products = Vectors.dotsByCode(urnOfRow, inverseSizes.length, a, b);
    double[] squares = Vectors.dotsByCode(urnOfRow, inverseSizes.length, a, a);
    Urns urns = new Urns(new double[3], new ByIndex());
    for (int urn = 0; urn < inverseSizes.length; urn++) {
      boolean wide = inverseSizes[urn] == 0;
      double size =
          !wide
              ? 1 / inverseSizes[urn]
              : block.wideLevel() < 0 ? 0 : maker.wideSizes()[block.wideLevel()];
      double q = products[urn] + squares[urn] / (size - 1);
      if (size > 2.5 && wide) {
        urns.wide.add(block.wideLevel(), q, squares[urn]);
      } else if (size > 2.5) {
        urns.add(q, squares[urn]);
      }
    }
    return urns;
  }

  private static Reading finish(Urns urns) {
    urns.wide.sums().values().forEach(urn -> urns.add(urn[0], urn[1]));
    double count = urns.totals[0];
    if (count < 2) {
      return Reading.of(
          Double.NaN,
          LAW,
          "it needs many urns that each hold several groups, as schools hold classes");
    }
    Caution few =
        new Caution(
            "few urns",
            "It rests on %s. With fewer than %s, a 5%% test rejects 7 to 8%% of random assignments, and with only a handful it can hardly reject at all."
                .formatted(Text.count((long) count, "urn"), ENOUGH_URNS));
    return new Reading(
        Observed.of(urns.totals[1] / Math.sqrt(urns.totals[2]), Statistic.NO_VARIANCE),
        LAW,
        Map.of("urns", count),
        count < ENOUGH_URNS ? List.of(few) : List.of());
  }
}
