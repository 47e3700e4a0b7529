package dev.spscore.robust;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.model.FittedRows;
import dev.spscore.model.Projection;
import dev.spscore.model.TallBasis;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Generalized least squares under a group's shock, as the likelihood has it, with a sandwich that
 * holds whatever the variances.
 */
public final class ShockSandwich {
  private final FittedRows rows;
  private final SmallFit fit;

  private record WideSums(ByIndex byLevel) {}

  /**
   * The fit for the given ratio of the shock's variance to that of the remaining errors. W must
   * keep the effects' span.
   */
  public ShockSandwich(FittedRows rows, double ratio) {
    this.rows = rows;
    Projection maker = rows.design().maker();
    List<Field> plain = Lists.concat(maker.q(), List.of(rows.residuals()));
    List<Field> means = rows.blocks().groupMeans(plain);
    Field roots = rows.blocks().rowSums(0).map(others -> 1 / Math.sqrt(1 + (others + 1) * ratio));
    List<Field> whitened =
        Lists.of(plain.size(), j -> plain.get(j).plus(1, roots.plus(-1).times(means.get(j))));
    TallBasis tall = TallBasis.of(rows.blocks(), withoutLevels(whitened, roots));
    int few = rows.design().effects().q().size();
    Basis effects = Basis.of(plain.size(), Arrays.copyOf(tall.small(), few));
    double[][] rest = Vectors.map(tall.small(), effects::residual);
    fit =
        new SmallFit(
            rows,
            tall,
            rows.coordinates(),
            Arrays.copyOfRange(rest, few, rest.length - 1),
            rest[rest.length - 1]);
  }

  /**
   * The whitened fields with the absorbed levels removed. After whitening, a level's dummy is
   * {@code roots} on the level's rows.
   */
  private List<Field> withoutLevels(List<Field> fields, Field roots) {
    Projection maker = rows.design().maker();
    List<Field> all = Lists.concat(fields, List.of(roots));
    ByIndex wide =
        maker.wideSizes().length == 0
            ? new ByIndex()
            : rows.blocks()
                .now(
                    WideSums.class,
                    block -> {
                      Field ofLevel =
                          roots.times(
                              new Field(
                                  own ->
                                      Vectors.each(
                                          maker.means(own).diagonal(), kept -> kept == 1 ? 1 : 0)));
                      return new WideSums(
                          block.wideLevel() < 0
                              ? new ByIndex()
                              : new ByIndex()
                                  .add(
                                      block.wideLevel(),
                                      Vectors.of(all, field -> block.dot(ofLevel, field))));
                    })
                .byLevel;
    return Lists.of(
        fields.size(),
        j ->
            new Field(
                block -> {
                  LevelMeans levels = maker.means(block);
                  double[] x = all.get(j).on(block);
                  if (levels.rank() == 0) {
                    return x;
                  }
                  double[] r = roots.on(block);
                  double[] along = Vectors.dotsByCode(levels.levelOfRow(), levels.rank(), r, x);
                  double[] squares = Vectors.dotsByCode(levels.levelOfRow(), levels.rank(), r, r);
                  double ofWide =
                      block.wideLevel() < 0
                          ? 0
                          : wide.at(block.wideLevel())[j]
                              / wide.at(block.wideLevel())[all.size() - 1];
                  double[] slopes =
                      Vectors.of(
                          along.length,
                          level ->
                              levels.inverseSizes()[level] == 0
                                  ? ofWide
                                  : along[level] / squares[level]);
                  return Vectors.plus(
                      x, -1, Vectors.product(r, Vectors.pick(slopes, levels.levelOfRow())));
                }));
  }

  /** The solution with the given parts as clusters, whose number is {@code clusters}. */
  public Solution solution(IndependentParts parts, double clusters) {
    return solution(
        scores ->
            Vectors.map(
                parts.gram(scores).get(), row -> Vectors.times(clusters / (clusters - 1), row)));
  }

  public Solution solution(Function<List<Field>, double[][]> meat) {
    return Solution.given(fit, 0, 0, meat.apply(fit.scores(fit.residuals())));
  }
}
