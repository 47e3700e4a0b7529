package dev.spscore.robust;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Keyed;
import dev.spscore.engine.Later;
import dev.spscore.engine.PerBlock;
import dev.spscore.engine.Scatter;
import dev.spscore.io.Notes;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Components;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.GroupWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Sets of rows whose errors may be related in any way, and are independent of all others'. */
public record IndependentParts(Blocks blocks, PerBlock<Codes> codes) {
  private static final long NARROW = Long.MIN_VALUE;
  private static final int FEW = 30;

  /**
   * The part of each of a block's own rows. If the block is a piece of a part that spans blocks,
   * {@code wide} is that part's key.
   */
  record Codes(int[] partOfRow, long wide) {}

  private record Sums(double[][] narrow, ByIndex wide) {}

  /** A panel's units, or the rows of a cross-section. */
  public static IndependentParts units(Blocks blocks) {
    return new IndependentParts(
        blocks,
        new PerBlock<>(
            block ->
                new Codes(
                    Arrays.copyOf(block.units(), block.units().length == 0 ? 0 : block.own()),
                    NARROW)));
  }

  /**
   * The parts for groups that share shocks: the absorbed levels, or the groups if there are none,
   * joined where they share a panel's unit.
   */
  public static IndependentParts aroundGroups(BlockDesign design, int levels, Notes notes) {
    Blocks blocks = design.blocks();
    if (blocks.scatter() != Scatter.NOTHING) {
      throw new NumericalFailure(
          "people move between the groups, and finding the clusters that they tie together needs the data in memory (--distribute never)");
    }
    boolean byLevel = clusterByLevel(design, levels);
    IndependentParts joined = joined(design, byLevel, true);
    if (design.facts().periods() == 1 || joined.effectiveCount() >= FEW / 3.0) {
      return joined;
    }
    IndependentParts apart = joined(design, byLevel, false);
    if (apart.effectiveCount() < 2 * joined.effectiveCount()) {
      return joined;
    }
    notes.add(
        "Warning: units that move between %1$s tie nearly all of those together, so the intervals treat the %1$s as independent. They do not allow for errors that a unit takes along."
            .formatted(byLevel ? "levels" : "groups"));
    return apart;
  }

  /**
   * Whether the clusters are the absorbed levels, and not the groups. A few levels that each hold
   * many groups hardly tie the groups together, and would be too few clusters.
   */
  public static boolean clusterByLevel(BlockDesign design, int levels) {
    Blocks blocks = design.blocks();
    return levels >= FEW
        || blocks.dot(blocks.rowSums(0).map(others -> 1 / (others + 1)), Field.ones()).get()
            < 10.0 * levels;
  }

  /**
   * Whether {@link #aroundGroups} is possible for these data. In memory, scattered groups can be
   * put together again.
   */
  public static boolean canSurroundGroups(Blocks blocks) {
    return !blocks.areSharded() || blocks.scatter() == Scatter.NOTHING;
  }

  private static IndependentParts joined(BlockDesign design, boolean byLevel, boolean byUnit) {
    Projection maker = design.maker();
    int periods = design.facts().periods();
    return new IndependentParts(
        design.blocks(),
        new PerBlock<>(
            block -> {
              GroupWeights groups = block.neighbours().groups();
              LevelMeans levels = maker.means(block);
              Components parts = new Components(groups.groups());
              if (byLevel && levels.removesEveryLevel()) {
                parts.joinBy(levels.levelOfRow(), groups.membership());
              }
              if (byUnit) {
                parts.joinBy(block.units(), groups.membership());
              }
              long wide =
                  byLevel && block.wideLevel() >= 0
                      ? block.wideLevel()
                      : block.neighbours().areWide()
                          ? ~(block.neighbours().wide()[0] / periods)
                          : NARROW;
              return new Codes(Indices.lookUp(parts.numbered(), groups.membership()), wide);
            }));
  }

  /**
   * The number of equal-sized parts that would count for as much as these: (Σn)²/Σn² over the
   * parts' sizes n.
   */
  public double effectiveCount() {
    Later<Double> rows = blocks.sum(block -> (double) block.own());
    return gram(List.of(Field.ones())).and(rows, (squares, all) -> all * all / squares[0][0]).get();
  }

  /** The number of parts in which the field's total is above zero. */
  public Later<Double> count(Field field) {
    return sum(
            List.of(field),
            totals -> new double[][] {{Vectors.sum(Vectors.each(totals[0], Math::signum))}})
        .map(sums -> sums[0][0]);
  }

  /** The cross-products of the parts' totals. */
  Later<double[][]> gram(List<Field> fields) {
    return sum(fields, totals -> Vectors.gram(totals, totals.length == 0 ? 0 : totals[0].length))
        .map(Matrices::symmetric);
  }

  /**
   * The first row of {@link #gram}: the products of the first field's totals with every field's.
   */
  Later<double[]> withFirst(List<Field> fields) {
    return sum(fields, totals -> new double[][] {Vectors.dots(totals, totals[0])})
        .map(sums -> sums[0]);
  }

  /** A sum over parts, from each field's totals in them. */
  private interface Summed extends UnaryOperator<double[][]>, Serializable {}

  private Later<double[][]> sum(List<Field> fields, Summed summed) {
    if (blocks.scatter() == Scatter.UNITS) {
      // Where units are scattered, the parts are the units, since no other parts can be found
      // there.
      return blocks
          .askOfUnits(
              Sums.class,
              block -> Vectors.map(block.values(fields), block::byUnit),
              totals -> new Sums(summed.apply(totals), new ByIndex()))
          .map(Sums::narrow);
    }
    PerBlock<Codes> own = codes;
    return blocks
        .ask(Sums.class, block -> sums(block, own.on(block), fields, summed))
        .map(
            sums -> {
              double[][] wide = sums.wide.sums().values().toArray(double[][]::new);
              double[][] more =
                  summed.apply(Vectors.columns(fields.size(), j -> Vectors.row(wide, j)));
              return Vectors.columns(more.length, i -> Vectors.plus(sums.narrow[i], 1, more[i]));
            });
  }

  private static Sums sums(Block block, Codes codes, List<Field> fields, Summed ofTotals) {
    if (codes.wide != NARROW) {
      return new Sums(
          ofTotals.apply(new double[fields.size()][0]),
          new ByIndex().add(codes.wide, Vectors.of(fields, block::sum)));
    }
    double[][] values = block.values(fields);
    return new Sums(
        ofTotals.apply(
            codes.partOfRow.length == 0
                ? Vectors.map(values, block::byUnit)
                : Keyed.totals(codes.partOfRow, values)),
        new ByIndex());
  }
}
