package dev.spscore.likelihood;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.engine.Neighbours;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Indices;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.GroupWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * The data's cross-products in the eigenspaces of a W of groups. Groups of one size share two
 * eigenspaces: one for their means, and one for the deviations from the means. W must map the span
 * of the effects into itself.
 */
public final class GroupSpectrum {
  private final FittedRows rows;
  private final List<Eigenspace> parts;
  private final Lazy<Later<ShockedMeans>> shockedMeans;

  /**
   * Sums for each size of group.
   *
   * @param counts the groups' rows, the sum of those rows' link weights, and the dimensions that
   *     the effects take of the rows and of the groups' means
   * @param between the lower triangle of the cross-products of the groups' means, for Q's
   *     regressors and u/‖u‖
   * @param within the same triangle for the deviations from the groups' means
   * @param wideCells by level and group where both span blocks: the rows, and their sums of the
   *     size and of the level's share
   */
  private record Sums(ByIndex counts, ByIndex between, ByIndex within, ByIndex wideCells) {}

  private GroupSpectrum(FittedRows rows, List<Eigenspace> parts, List<Field> means) {
    this.rows = rows;
    this.parts = parts;
    shockedMeans = new Lazy<>(() -> askShockedMeans(means));
  }

  public static Later<GroupSpectrum> of(FittedRows rows) {
    if (rows.isPerfect()) {
      return Later.failed(new NumericalFailure(LeastSquares.PERFECT_FIT));
    }
    List<Field> columns =
        Lists.concat(
            rows.design().maker().q(),
            List.of(rows.residuals().times(1 / Math.sqrt(rows.response().residualSquares()))));
    List<Field> means = rows.blocks().groupMeans(columns);
    Projection effects = rows.design().effects();
    int width = columns.size() - effects.q().size();
    return rows.blocks()
        .ask(Sums.class, block -> sums(block, effects, block.values(columns), block.values(means)))
        .map(sums -> new GroupSpectrum(rows, parts(sums, width), means));
  }

  private static List<Eigenspace> parts(Sums sums, int width) {
    Map<Long, Double> ofWideCells = new HashMap<>();
    for (double[] cell : sums.wideCells.sums().values()) {
      ofWideCells.merge(Math.round(cell[1] / cell[0]), cell[0] * cell[2], Double::sum);
    }
    List<Eigenspace> parts = new ArrayList<>();
    sums.counts
        .sums()
        .forEach(
            (size, counts) -> {
              double groups = counts[0] / size;
              // Rounding must not make several eigenvalues of the one that scaled rows give.
              double weight =
                  Math.abs(counts[1] * (size - 1) / counts[0] - 1) < 1e-12
                      ? 1.0 / (size - 1)
                      : counts[1] / counts[0];
              double ofMean = Math.abs(weight * (size - 1) - 1) < 1e-12 ? 1 : weight * (size - 1);
              double taken = counts[3] + ofWideCells.getOrDefault(size, 0.0);
              parts.add(
                  new Eigenspace(
                      ofMean,
                      size.intValue(),
                      groups,
                      groups - taken,
                      Matrices.fromTriangle(sums.between.at(size), width)));
              if (size > 1) {
                parts.add(
                    new Eigenspace(
                        -weight,
                        0,
                        counts[0] - groups,
                        counts[0] - groups - counts[2] + taken,
                        Matrices.fromTriangle(sums.within.at(size), width)));
              }
            });
    return parts;
  }

  private static Sums sums(Block block, Projection effects, double[][] columns, double[][] means) {
    GroupWeights groups = block.neighbours().groups();
    int[] classOfGroup = Indices.renumbered(groups.sizes());
    int[] someGroup = Indices.inverse(classOfGroup, Indices.range(classOfGroup));
    int[] classOfRow = Indices.lookUp(classOfGroup, groups.membership());
    BinaryOperator<double[]> dots =
        (a, b) -> Vectors.dotsByCode(classOfRow, someGroup.length, a, b);
    int few = effects.q().size();
    double[][] deviations =
        Vectors.columns(
            columns.length - few, j -> Vectors.plus(columns[few + j], -1, means[few + j]));
    Sums sums = new Sums(new ByIndex(), new ByIndex(), new ByIndex(), new ByIndex());
    double[] ones = Vectors.filled(block.own(), 1);
    double[] rows = dots.apply(ones, ones);
    double[] kept = dots.apply(effects.diagonal().on(block), ones);
    double[] shared = dots.apply(sharedWithLevel(block, effects, sums.wideCells), ones);
    double[][] ofSmallSets = Vectors.columns(few, j -> dots.apply(means[j], means[j]));
    double[][] between = triangle(Arrays.copyOfRange(means, few, means.length), dots);
    double[][] within = triangle(deviations, dots);
    for (int at = 0; at < someGroup.length; at++) {
      int size = groups.sizes()[someGroup[at]];
      double ofMeans = shared[at] / size + Vectors.sum(Vectors.row(ofSmallSets, at));
      sums.counts.add(
          size,
          rows[at],
          rows[at] * groups.linkWeights()[someGroup[at]],
          rows[at] - kept[at],
          ofMeans);
      sums.between.add(size, Vectors.row(between, at));
      sums.within.add(size, Vectors.row(within, at));
    }
    return sums;
  }

  private static double[][] triangle(double[][] columns, BinaryOperator<double[]> dots) {
    List<double[]> lower = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j <= i; j++) {
        lower.add(dots.apply(columns[i], columns[j]));
      }
    }
    return lower.toArray(double[][]::new);
  }

  /**
   * The share of each row's level that lies in its group. Where both span blocks, the share is left
   * at zero, and {@code wideCells} gets the sums from which it follows.
   */
  private static double[] sharedWithLevel(Block block, Projection effects, ByIndex wideCells) {
    Neighbours neighbours = block.neighbours();
    GroupWeights groups = neighbours.groups();
    LevelMeans levels = effects.means(block);
    double[] shares = new double[block.own()];
    if (levels.rank() == 0) {
      return shares;
    }
    int[] cells =
        Indices.nests(groups.membership(), levels.levelOfRow())
            ? groups.membership()
            : Indices.pairs(groups.membership(), levels.levelOfRow());
    int[] cellSizes = Indices.counts(cells);
    for (int row = 0; row < shares.length; row++) {
      double inverse = levels.inverseSizes()[levels.levelOfRow()[row]];
      boolean wide = inverse == 0 && block.wideLevel() >= 0;
      inverse = wide ? 1 / effects.wideSizes()[block.wideLevel()] : inverse;
      if (wide && neighbours.areWide()) {
        int size = neighbours.count(row) + 1;
        wideCells.add(
            ((long) block.wideLevel() << Integer.SIZE)
                | neighbours.wide()[groups.membership()[row]],
            1,
            size,
            inverse / size);
      } else {
        shares[row] = cellSizes[cells[row]] * inverse;
      }
    }
    return shares;
  }

  private List<Eigenspace> means() {
    return Lists.filter(parts, part -> part.groupSize() > 0);
  }

  /**
   * Whether the effects leave something of the groups' means, as they do unless each group has its
   * own.
   */
  public boolean leavesMeans() {
    return !Eigenspace.merged(means()).isEmpty();
  }

  /**
   * Asks at once for what the models with a shock need, so that the question shares a pass with
   * others.
   */
  public void askForShocks() {
    shockedMeans.get();
  }

  private Later<ShockedMeans> askShockedMeans(List<Field> columns) {
    if (!leavesMeans()) {
      return Later.failed(
          new NumericalFailure(
              "each group has an effect of its own, which takes up any shock that it shares"));
    }
    List<Eigenspace> means = means();
    RatioAxis axis = new RatioAxis(means.get(means.size() - 1).groupSize());
    List<Eigenspace> linked = Lists.filter(means, part -> part.groupSize() > 1);
    // Only groups of several sizes that share an eigenvalue can share a level whose span W keeps.
    return rows.facts().absorbs()
            && linked.size() > 1
            && linked.stream().allMatch(part -> part.value() == 1)
        ? new MixedSizes(rows.design().effects(), columns, axis)
            .ask(rows.blocks(), Eigenspace.merged(linked).get(0))
        : Later.of(ShockedMeans.bySize(means, axis));
  }

  public SpectralFits fitter() {
    return SpectralFits.of(
        parts,
        rows.coordinates(),
        Math.sqrt(rows.response().residualSquares()),
        () -> shockedMeans.get().get());
  }

  /**
   * The errors ε of a fit without a shock, given the coordinates of its Xβ and of the Xθ whose lag
   * it has. W is symmetric and maps the span of the effects into itself, so it brings none of them
   * back.
   */
  public Field errors(ModelFit fit, double[] own, double[] ofNeighbours) {
    Field within = rows.within();
    Field lagged =
        rows.blocks().lagged(rows.design().combination(ofNeighbours).plus(fit.lag(), within));
    Field errors = within.plus(-1, lagged).plus(-1, rows.design().combination(own));
    return errors.plus(-fit.error(), rows.blocks().lagged(errors));
  }

  /** MWXβ, from the coordinates of Xβ. */
  public Field lagMean(double[] c) {
    double[] along = new double[c.length];
    for (Eigenspace part : parts) {
      Vectors.addScaled(
          along, part.value(), Vectors.combine(Arrays.copyOf(part.gram(), c.length), c, c.length));
    }
    return rows.blocks()
        .lagged(rows.design().combination(c))
        .plus(-1, rows.design().combination(along));
  }
}
