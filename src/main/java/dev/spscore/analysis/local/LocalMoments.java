package dev.spscore.analysis.local;

import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.Field;
import dev.spscore.engine.Scatter;
import dev.spscore.model.BlockDesign;
import dev.spscore.model.Projection;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.weights.GroupWeights;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * For each row, the second moments of its residual u and of its neighbours' residual Wu, over σ².
 *
 * @param own the diagonal of M
 * @param lagged the diagonal of WMW'
 * @param cross the diagonal of WM
 */
record LocalMoments(Field own, Field lagged, Field cross) implements Serializable {
  /** Why the moments cannot be computed for the design, if they cannot. */
  static Optional<String> obstacle(BlockDesign design) {
    Blocks blocks = design.blocks();
    if (!design.facts().hasFixedEffects()) {
      return Optional.empty();
    }
    if (!design.isPlain()) {
      return Optional.of(
          "their law is not known where two large sets of effects cross, or effects meet case weights");
    }
    return Optional.of(
            "with effects on shards, their law is known only for groups that each lie in one shard")
        .filter(
            text ->
                blocks.haveGhosts()
                    || blocks.wideGroups() > 0
                    || blocks.scatter() == Scatter.GROUPS);
  }

  /** The moments for a design that has no {@link #obstacle}. */
  static LocalMoments of(BlockDesign design) {
    Blocks blocks = design.blocks();
    Projection maker = design.maker();

    List<Field> q = maker.q();
    List<Field> laggedQ = blocks.lagged(q, 1);
    Field rowSquares = blocks.rowSums(2);
    Field lagged =
        new Field(block -> Vectors.lessSquares(rowSquares.on(block), block.values(laggedQ)));
    Field cross =
        new Field(
            block -> {
              double[] sum = new double[block.rows()];
              IntStream.range(0, q.size())
                  .forEach(
                      j ->
                          Vectors.addScaled(
                              sum,
                              -1,
                              Vectors.product(q.get(j).on(block), laggedQ.get(j).on(block))));
              return sum;
            });
    if (design.facts().hasFixedEffects()) {
      lagged =
          lagged.plus(
              -1,
              new Field(
                  block ->
                      alongLevels(
                          block.neighbours().weights(),
                          maker.means(block).levelOfRow(),
                          inverseSizes(block, maker))));
      cross =
          cross.plus(
              -1,
              new Field(
                  block -> {
                    int[] levels = maker.means(block).levelOfRow();
                    return Vectors.product(
                        block.neighbours().weights().weightWithin(levels),
                        Vectors.pick(inverseSizes(block, maker), levels));
                  }));
    }
    return new LocalMoments(maker.diagonal(), lagged, cross);
  }

  /** One over each level's size, including a level that spans blocks. */
  private static double[] inverseSizes(Block block, Projection maker) {
    double wide =
        block.wideLevel() < 0 || maker.wideSizes().length == 0
            ? 0
            : maker.wideSizes()[block.wideLevel()];
    return Vectors.each(
        maker.means(block).inverseSizes(),
        inverse -> inverse == 0 && wide > 0 ? 1 / wide : inverse);
  }

  /** For each row of W, the squared length of its projection on the levels' dummies. */
  private static double[] alongLevels(Weights weights, int[] levels, double[] inverseSizes) {
    return weights
        .groupsOfRows()
        .map(groups -> ofGroups(groups, levels, inverseSizes))
        .orElseGet(() -> ofLinks(weights.stacked().listed().rows(), levels, inverseSizes));
  }

  private static double[] ofGroups(GroupWeights groups, int[] levels, double[] inverseSizes) {
    int[] cells = Indices.pairs(groups.membership(), levels);
    double[] cellSizes = Vectors.of(Indices.lookUp(Indices.counts(cells), cells), size -> size);
    double[] inverse = Vectors.pick(inverseSizes, levels);
    double[] ofGroup =
        Vectors.pick(groups.groupSums(Vectors.product(inverse, cellSizes)), groups.membership());
    double[] weights = groups.linkWeightOfRow();
    // A row is no neighbour of its own, so its cell counts one fewer.
    return Vectors.of(
        levels.length,
        row ->
            weights[row] * weights[row] * (ofGroup[row] - inverse[row] * (2 * cellSizes[row] - 1)));
  }

  private static double[] ofLinks(SparseRows links, int[] levels, double[] inverseSizes) {
    double[] byLevel = new double[inverseSizes.length];
    double[] squares = new double[levels.length];
    for (int row = 0; row < squares.length; row++) {
      for (int at = links.start()[row]; at < links.start()[row + 1]; at++) {
        byLevel[levels[links.columns()[at]]] += links.values()[at];
      }
      for (int at = links.start()[row]; at < links.start()[row + 1]; at++) {
        int level = levels[links.columns()[at]];
        squares[row] += byLevel[level] * byLevel[level] * inverseSizes[level];
        byLevel[level] = 0;
      }
    }
    return squares;
  }
}
