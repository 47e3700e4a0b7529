package dev.spscore.shard;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.likelihood.SpectralFits;
import dev.spscore.model.Field;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Totals;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The data's cross-products in the eigenspaces of a W of groups. Groups of one size share two: that
 * of their means, and that of the deviations from those. W must keep the span of the effects.
 */
final class GroupSpectrum {
  private GroupSpectrum() {}

  static SpectralFits fits(ShardedRows rows, boolean rowScaled) {
    double norm = Math.sqrt(rows.dots(rows.residuals(), rows.residuals())[0]);
    if (LeastSquares.isPerfect(norm * norm, Vectors.squaredNorm(rows.response.coordinates()))) {
      throw new NumericalFailure(LeastSquares.PERFECT_FIT);
    }
    List<Field> columns =
        Stream.concat(rows.maker.q().stream(), Stream.of(rows.residuals().times(1 / norm)))
            .toList();
    List<Field> others = rows.shards.lagged(columns, 0, false);
    Projection effects = rows.effects;
    Totals totals =
        rows.shards.sum(
            "summing for the likelihood",
            (shard, sums) ->
                add(shard, effects, shard.values(columns), shard.values(others), sums));
    Map<Long, Double> ofWideCells = new HashMap<>();
    totals
        .indexed("wide cells")
        .values()
        .forEach(
            cell ->
                ofWideCells.merge(Math.round(cell[1] / cell[0]), cell[0] * cell[2], Double::sum));
    int width = columns.size() - effects.q().size();
    Map<Double, SpectralFits.Eigenspace> spaces = new TreeMap<>();
    Consumer<SpectralFits.Eigenspace> add =
        space -> spaces.merge(space.value(), space, SpectralFits.Eigenspace::and);
    totals
        .indexed("sizes")
        .forEach(
            (size, sums) -> {
              double groups = sums[0] / size;
              double ofMeans = sums[2] + ofWideCells.getOrDefault(size, 0.0);
              add.accept(
                  new SpectralFits.Eigenspace(
                      size == 1 ? 0 : rowScaled ? 1 : size - 1.0,
                      groups,
                      groups - ofMeans,
                      square(sums, 3, width)));
              if (size > 1) {
                add.accept(
                    new SpectralFits.Eigenspace(
                        rowScaled ? -1.0 / (size - 1) : -1,
                        sums[0] - groups,
                        sums[0] - groups - sums[1] + ofMeans,
                        square(sums, 3 + width * (width + 1) / 2, width)));
              }
            });
    return new SpectralFits(
        List.copyOf(spaces.values()), rows.ofRegressors(rows.response.coordinates()), norm);
  }

  private static double[][] square(double[] triangle, int first, int width) {
    double[][] square = new double[width][width];
    for (int i = 0, at = first; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        square[i][j] = triangle[at];
        square[j][i] = triangle[at++];
      }
    }
    return square;
  }

  /**
   * For each size: its rows, the dimensions that the effects take of them and of the groups' means,
   * and the two triangles of cross-products.
   *
   * @param others each column's total over the rest of the row's group
   */
  private static void add(
      Shard shard, Projection effects, double[][] columns, double[][] others, Totals totals) {
    Neighbours.Grouped groups = (Neighbours.Grouped) shard.neighbours();
    int few = effects.q().size();
    int triangle = (columns.length - few) * (columns.length - few + 1) / 2;
    double[] kept = effects.diagonal().on(shard);
    double[] shared = sharedWithLevel(shard, effects, totals);
    Map<Integer, double[]> bySize = new HashMap<>();
    double[] means = new double[columns.length];
    for (int row = 0; row < shard.own(); row++) {
      int size = groups.count(row) + 1;
      double[] sums = bySize.computeIfAbsent(size, key -> new double[3 + 2 * triangle]);
      sums[0]++;
      sums[1] += 1 - kept[row];
      sums[2] += shared[row] / size;
      for (int i = 0, at = 3; i < columns.length; i++) {
        means[i] = (columns[i][row] + others[i][row]) / size;
        sums[2] += i < few ? means[i] * means[i] : 0;
        for (int j = few; j <= i; j++, at++) {
          sums[at] += means[i] * means[j];
          sums[triangle + at] += (columns[i][row] - means[i]) * (columns[j][row] - means[j]);
        }
      }
    }
    bySize.forEach((size, sums) -> totals.addAt("sizes", size, sums));
  }

  /**
   * The share of each row's level that lies in its group. Where both span shards, the totals get
   * what tells it.
   */
  private static double[] sharedWithLevel(Shard shard, Projection effects, Totals totals) {
    Neighbours.Grouped groups = (Neighbours.Grouped) shard.neighbours();
    LevelMeans levels = effects.levels().on(shard);
    double[] shares = new double[shard.own()];
    if (levels.rank() == 0) {
      return shares;
    }
    int[] cells = groups.cellSizes(levels.levelOfRow());
    for (int row = 0; row < shares.length; row++) {
      double inverse = levels.inverseSizes()[levels.levelOfRow()[row]];
      boolean wide = inverse == 0 && shard.wideLevel() >= 0;
      inverse = wide ? 1 / effects.wideSizes()[shard.wideLevel()] : inverse;
      if (wide && groups.wide().length > 0) {
        int size = groups.count(row) + 1;
        totals.addAt(
            "wide cells",
            ((long) shard.wideLevel() << 32) | groups.wide()[groups.groupOfRow()[row]],
            1,
            size,
            inverse / size);
      } else {
        shares[row] = cells[row] * inverse;
      }
    }
    return shares;
  }
}
