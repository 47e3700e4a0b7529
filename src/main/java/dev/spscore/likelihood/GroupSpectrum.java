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
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import dev.spscore.weights.GroupWeights;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The data's cross-products in the eigenspaces of a W of groups. Groups of one size share two: that
 * of their means, and that of the deviations from those. W must keep the span of the effects.
 */
public final class GroupSpectrum {
  private final FittedRows rows;
  private final List<SpectralFits.Eigenspace> spaces;

  /**
   * By the size of the groups.
   *
   * @param counts their rows, and the dimensions that the effects take of those and of the groups'
   *     means
   * @param between the lower triangle of the cross-products of the groups' means, for Q's
   *     regressors and u/‖u‖
   * @param within the same of the deviations from them
   * @param wideCells by level and group where both span blocks: the rows, and their sums of the
   *     size and of the level's share
   */
  private record Sums(ByIndex counts, ByIndex between, ByIndex within, ByIndex wideCells) {}

  private GroupSpectrum(FittedRows rows, List<SpectralFits.Eigenspace> spaces) {
    this.rows = rows;
    this.spaces = spaces;
  }

  /** For weights of one, or scaled by row. */
  public static Later<GroupSpectrum> of(FittedRows rows, boolean rowScaled) {
    if (rows.isPerfect()) {
      return Later.failed(new NumericalFailure(LeastSquares.PERFECT_FIT));
    }
    List<Field> columns =
        Lists.concat(
            rows.design().maker().q(),
            List.of(rows.residuals().times(1 / Math.sqrt(rows.response().residualSquares()))));
    List<Field> others = rows.blocks().lagged(columns, 0);
    Projection effects = rows.design().effects();
    return rows.blocks()
        .ask(Sums.class, block -> sums(block, effects, block.values(columns), block.values(others)))
        .map(
            sums ->
                new GroupSpectrum(
                    rows, spaces(sums, rowScaled, columns.size() - effects.q().size())));
  }

  private static List<SpectralFits.Eigenspace> spaces(Sums sums, boolean rowScaled, int width) {
    Map<Long, Double> ofWideCells = new HashMap<>();
    for (double[] cell : sums.wideCells.sums().values()) {
      ofWideCells.merge(Math.round(cell[1] / cell[0]), cell[0] * cell[2], Double::sum);
    }
    Map<Double, SpectralFits.Eigenspace> spaces = new TreeMap<>();
    Consumer<SpectralFits.Eigenspace> add =
        space -> spaces.merge(space.value(), space, SpectralFits.Eigenspace::and);
    sums.counts
        .sums()
        .forEach(
            (size, counts) -> {
              double groups = counts[0] / size;
              double ofMeans = counts[2] + ofWideCells.getOrDefault(size, 0.0);
              add.accept(
                  new SpectralFits.Eigenspace(
                      size == 1 ? 0 : rowScaled ? 1 : size - 1.0,
                      groups,
                      groups - ofMeans,
                      square(sums.between.at(size), width)));
              if (size > 1) {
                add.accept(
                    new SpectralFits.Eigenspace(
                        rowScaled ? -1.0 / (size - 1) : -1,
                        counts[0] - groups,
                        counts[0] - groups - counts[1] + ofMeans,
                        square(sums.within.at(size), width)));
              }
            });
    return List.copyOf(spaces.values());
  }

  private static double[][] square(double[] triangle, int width) {
    return Matrices.symmetric(
        Vectors.columns(
            width, i -> Arrays.copyOfRange(triangle, i * (i + 1) / 2, (i + 1) * (i + 2) / 2)));
  }

  /** The others are each column's total over the rest of the row's group. */
  private static Sums sums(Block block, Projection effects, double[][] columns, double[][] others) {
    GroupWeights groups = block.neighbours().groups();
    int[] classOfGroup = Indices.renumbered(groups.sizes());
    int[] sizes =
        Indices.lookUp(groups.sizes(), Indices.inverse(classOfGroup, Indices.range(classOfGroup)));
    int[] classOfRow = Indices.lookUp(classOfGroup, groups.membership());
    double[] share = Vectors.pick(Vectors.of(sizes, size -> 1.0 / size), classOfRow);
    double[][] means =
        Vectors.columns(
            columns.length, j -> Vectors.product(share, Vectors.plus(columns[j], 1, others[j])));
    int few = effects.q().size();
    double[][] deviations =
        IntStream.range(few, columns.length)
            .mapToObj(j -> Vectors.plus(columns[j], -1, means[j]))
            .toArray(double[][]::new);
    ByIndex wideCells = new ByIndex();
    double[] ofMeans = Vectors.product(share, sharedWithLevel(block, effects, wideCells));
    Arrays.stream(means, 0, few)
        .forEach(mean -> Vectors.addScaled(ofMeans, 1, Vectors.product(mean, mean)));
    double[] ones = Vectors.filled(block.own(), 1);
    BinaryOperator<double[]> dots = (a, b) -> Vectors.dotsByCode(classOfRow, sizes.length, a, b);
    Stream<double[]> counts =
        Stream.of(ones, Vectors.plus(ones, -1, effects.diagonal().on(block)), ofMeans)
            .map(column -> dots.apply(column, ones));
    return new Sums(
        bySize(sizes, counts),
        bySize(sizes, triangle(Arrays.copyOfRange(means, few, means.length), dots)),
        bySize(sizes, triangle(deviations, dots)),
        wideCells);
  }

  private static Stream<double[]> triangle(double[][] columns, BinaryOperator<double[]> dots) {
    return IntStream.range(0, columns.length)
        .boxed()
        .flatMap(
            i -> IntStream.rangeClosed(0, i).mapToObj(j -> dots.apply(columns[i], columns[j])));
  }

  private static ByIndex bySize(int[] sizes, Stream<double[]> sums) {
    List<double[]> all = sums.toList();
    ByIndex bySize = new ByIndex();
    IntStream.range(0, sizes.length)
        .forEach(at -> bySize.add(sizes[at], Vectors.of(all, sum -> sum[at])));
    return bySize;
  }

  /**
   * The share of each row's level that lies in its group. Where both span blocks, the cells get
   * what tells it.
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

  public Fitter fitter() {
    return new SpectralFits(
        spaces, rows.coordinates(), Math.sqrt(rows.response().residualSquares()));
  }

  /**
   * ε for one of the fitter's fits. W is symmetric and keeps the effects, so it brings none of them
   * back.
   */
  public Field errors(ModelFit fit) {
    Field within = rows.within();
    Field errors =
        within
            .plus(-fit.lag(), rows.blocks().lagged(within))
            .plus(-1, rows.design().combination(fit.coordinates()));
    return errors.plus(-fit.error(), rows.blocks().lagged(errors));
  }

  /** MWXβ for the same. */
  public Field lagMean(ModelFit fit) {
    double[] c = fit.coordinates();
    double[] along = new double[c.length];
    for (SpectralFits.Eigenspace space : spaces) {
      Vectors.addScaled(
          along,
          space.value(),
          Vectors.combine(Arrays.copyOf(space.gram(), c.length), c, c.length));
    }
    return rows.blocks()
        .lagged(rows.design().combination(c))
        .plus(-1, rows.design().combination(along));
  }
}
