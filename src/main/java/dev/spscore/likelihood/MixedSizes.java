package dev.spscore.likelihood;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Block;
import dev.spscore.engine.Blocks;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.GroupWeights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The {@link ShockedMeans} of row-scaled groups under absorbed effects, where one level may hold
 * groups of several sizes. The mean of a group of m rows then enters with the weight w = m/(1 +
 * mφ), and the means are centred by weighted means within each level. One pass takes those levels'
 * sums at the nodes of a {@link RatioAxis}.
 */
record MixedSizes(Projection effects, List<Field> means, RatioAxis axis) implements Serializable {
  /**
   * The sums of one pass, over the groups' means of the small sets' columns, Q's regressors and
   * u/‖u‖.
   *
   * @param bySize the lower triangle of the means' cross-products, and then their dimension, less
   *     what is taken by levels that hold parts of groups, as units do
   * @param byNode over the levels that hold whole groups, the triangle of ss'/Σw for their weighted
   *     sums s, and then log(Σw/Σm)
   * @param wide for each level that spans blocks, its Σm, and at each node Σw and s
   * @param irregular how many levels hold parts of groups of several sizes
   */
  private record Sums(ByIndex bySize, double[][] byNode, ByIndex wide, double irregular) {}

  /**
   * Asks for the shocked means. {@code means} holds the groups' means of each column on every row,
   * and {@code space} is the eigenspace of the eigenvalue one.
   */
  Later<ShockedMeans> ask(Blocks blocks, Eigenspace space) {
    return blocks.ask(Sums.class, this::sums).map(sums -> finish(sums, space));
  }

  private int triangle() {
    return means.size() * (means.size() + 1) / 2;
  }

  private Sums sums(Block block) {
    GroupWeights groups = block.neighbours().groups();
    LevelMeans levels = effects.means(block);
    int[] cellOfRow = Indices.pairs(groups.membership(), levels.levelOfRow());
    int[] cellRows = Indices.counts(cellOfRow);
    int[] rowOfCell = Indices.inverse(cellOfRow, cellRows.length);
    int[] levelOfCell = Indices.lookUp(levels.levelOfRow(), rowOfCell);
    int[] sizeOfCell =
        Indices.lookUp(groups.sizes(), Indices.lookUp(groups.membership(), rowOfCell));
    double[][] columns = block.values(means);
    double[] nodes = axis.nodes();
    Sums sums = new Sums(new ByIndex(), new double[nodes.length][triangle() + 1], new ByIndex(), 0);
    int[] order = Indices.sortedBy(levelOfCell);
    int irregular = 0;
    for (int first = 0, end = 0; first < order.length; first = end) {
      int level = levelOfCell[order[first]];
      while (end < order.length && levelOfCell[order[end]] == level) {
        end++;
      }
      int[] cells =
          Indices.where(Arrays.copyOfRange(order, first, end), cell -> sizeOfCell[cell] > 1);
      double share = levels.inverseSizes()[level];
      // Without a share, the level spans blocks, or the rows have no level here.
      boolean wide = share == 0;
      boolean whole =
          wide || Arrays.stream(cells).allMatch(cell -> cellRows[cell] == sizeOfCell[cell]);
      irregular +=
          whole || Arrays.stream(cells).allMatch(cell -> sizeOfCell[cell] == sizeOfCell[cells[0]])
              ? 0
              : 1;
      double[] weighted = new double[whole ? 1 + nodes.length * (1 + columns.length) : 0];
      for (int cell : cells) {
        double[] mean = Vectors.row(columns, rowOfCell[cell]);
        double[] own =
            sums.bySize
                .sums()
                .computeIfAbsent((long) sizeOfCell[cell], size -> new double[triangle() + 1]);
        addOuter(mean, 0, cellRows[cell], own);
        own[triangle()] +=
            cellRows[cell] * (1 - (whole ? 0 : cellRows[cell] * share)) / sizeOfCell[cell];
        if (whole) {
          addWeighted(mean, cellRows[cell], sizeOfCell[cell], nodes, weighted);
        }
      }
      if (wide && cells.length > 0 && block.wideLevel() >= 0) {
        sums.wide.add(block.wideLevel(), weighted);
      } else if (whole && !wide && cells.length > 0) {
        addLevel(weighted, sums.byNode);
      }
    }
    return new Sums(sums.bySize, sums.byNode, sums.wide, irregular);
  }

  /** Adds {@code rows} rows of a group of the given size to their level's sums. */
  private static void addWeighted(
      double[] mean, int rows, int size, double[] nodes, double[] level) {
    level[0] += rows;
    for (int node = 0, at = 1; node < nodes.length; node++) {
      double weight = rows / (1 + size * nodes[node]);
      level[at++] += weight;
      for (double value : mean) {
        level[at++] += weight * value;
      }
    }
  }

  private void addLevel(double[] level, double[][] byNode) {
    for (int node = 0, at = 1; node < byNode.length; node++, at += 1 + means.size()) {
      addOuter(level, at + 1, 1 / level[at], byNode[node]);
      byNode[node][triangle()] += Math.log(level[at] / level[0]);
    }
  }

  /**
   * Adds to a lower triangle a multiple of the outer product of the vector that starts at {@code
   * from}.
   */
  private void addOuter(double[] values, int from, double factor, double[] lower) {
    for (int i = 0, at = 0; i < means.size(); i++) {
      for (int j = 0; j <= i; j++) {
        lower[at++] += factor * values[from + i] * values[from + j];
      }
    }
  }

  private ShockedMeans finish(Sums sums, Eigenspace space) {
    int few = effects.q().size();
    double ofSmallSets = 0;
    for (double[] own : sums.bySize.sums().values()) {
      for (int j = 0; j < few; j++) {
        ofSmallSets += own[j * (j + 3) / 2];
      }
    }
    if (sums.irregular > 0 || ofSmallSets < few - 1e-6) {
      throw new NumericalFailure(
          "a group's shock needs effects whose levels hold whole groups, or effects for the units of a panel");
    }
    sums.wide.sums().values().forEach(level -> addLevel(level, sums.byNode));
    double[] nodes = axis.nodes();
    DoubleFunction<double[]> at =
        axis.interpolate(Vectors.columns(nodes.length, node -> whitened(sums, node, nodes[node])));
    return new ShockedMeans(
        axis,
        ratio -> {
          double[] values = at.apply(axis.position(ratio));
          double[][] gram =
              Matrices.fromTriangle(
                  Vectors.times(1 / (1 + axis.largestGroup() * ratio), values), means.size() - few);
          return List.of(new ShockedMeans.Whitened(space.with(gram), values[values.length - 1]));
        });
  }

  /**
   * At one node, the triangle of the cross-products after all effects, scaled so as not to vanish
   * as φ grows; and then the log-determinant.
   */
  private double[] whitened(Sums sums, int node, double ratio) {
    double[] lower = Vectors.times(-1, sums.byNode[node]);
    double logVariance = sums.byNode[node][triangle()];
    for (Map.Entry<Long, double[]> size : sums.bySize.sums().entrySet()) {
      Vectors.addScaled(lower, 1 / (1 + size.getKey() * ratio), size.getValue());
      logVariance += size.getValue()[triangle()] * Math.log1p(size.getKey() * ratio);
    }
    int few = effects.q().size();
    double[][] swept = Matrices.partialOut(Matrices.fromTriangle(lower, means.size()), few);
    DoubleStream.Builder values = DoubleStream.builder();
    for (int i = 0; i < swept.length; i++) {
      logVariance += i < few ? Math.log(swept[i][i]) : 0;
      for (int j = few; j <= i; j++) {
        values.add(swept[j][i] * (1 + axis.largestGroup() * ratio));
      }
    }
    return values.add(logVariance).build().toArray();
  }
}
