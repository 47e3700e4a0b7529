package dev.spscore.robust;

import dev.spscore.absorb.LevelProjection;
import dev.spscore.engine.Block;
import dev.spscore.engine.Field;
import dev.spscore.engine.MemoryBlocks;
import dev.spscore.likelihood.SpatialFilter;
import dev.spscore.model.Design;
import dev.spscore.numeric.Interval;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Probes;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.LeverageWeights;
import dev.spscore.support.Indices;
import dev.spscore.support.Lists;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Spillovers} for any weights in memory. Products with G are solves, and G's diagonal
 * and norms come from probes, which are exact for few units.
 */
public final class LinkSpillovers implements Spillovers {
  private final Design design;
  private final Block block;
  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;
  private final LevelProjection levels;

  /**
   * Probes over all rows. Null where every level lies within a unit: G links no two rows of one
   * unit, so removing the levels leaves G's diagonal as it is.
   */
  private final @Nullable Probes overRows;

  /** The design must be on the data's own rows, and not on forward deviations. */
  public LinkSpillovers(
      Design design, MemoryBlocks blocks, SpatialFilter lagFilter, SpatialFilter errorFilter) {
    this.design = design;
    this.lagFilter = lagFilter;
    this.errorFilter = errorFilter;
    block = blocks.map(whole -> whole).get(0);
    levels = design.residualMaker().effects().levels();
    boolean inUnits =
        levels.rank() == 0 || Indices.nests(levels.largestSet().levelOfRow(), design.unitOfRow());
    overRows = inUnits ? null : Probes.suitedTo(design.lagWeights().listed().undirected());
  }

  private SpatialFilter filter(boolean lag) {
    return lag ? lagFilter : errorFilter;
  }

  @Override
  public Interval range(boolean lag) {
    return filter(lag).admissible();
  }

  @Override
  public boolean keepsEffects() {
    return design.residualMaker().effects().areKeptBy(design.errorWeights());
  }

  private UnaryOperator<double[][]> multiplier(
      FilteredRegression.Point point, boolean lag, boolean transposed) {
    double rho = point.rho();
    UnaryOperator<double[][]> own = filter(lag).multiplier(lag ? point.lambda() : rho, transposed);
    if (!lag || rho == 0 || design.hasOneMatrix()) {
      return own;
    }
    UnaryOperator<double[][]> filter = plusIdentity(-rho, errorFilter.multiplier(0, transposed));
    UnaryOperator<double[][]> inverse = plusIdentity(rho, errorFilter.multiplier(rho, transposed));
    return x ->
        transposed
            ? inverse.apply(own.apply(filter.apply(x)))
            : filter.apply(own.apply(inverse.apply(x)));
  }

  private static UnaryOperator<double[][]> plusIdentity(
      double factor, UnaryOperator<double[][]> map) {
    return x -> {
      double[][] images = map.apply(x);
      return Vectors.columns(x.length, j -> Vectors.plus(x[j], factor, images[j]));
    };
  }

  private double[] local(double[] x) {
    return levels.rank() == 0 ? x : levels.residual(x);
  }

  @Override
  public Centre centre(FilteredRegression.Point point, boolean lag) {
    UnaryOperator<double[][]> forward = multiplier(point, lag, false);
    int batch = filter(lag).probeBatch();
    Probes.Diagonal probed =
        overRows == null
            ? filter(lag).probes().diagonal(batch, forward)
            : overRows.diagonal(
                batch, z -> Vectors.map(forward.apply(Vectors.map(z, this::local)), this::local));
    double[] zeros = new double[design.rows()];
    double[] own = overRows == null ? onRows(probed.values()) : zeros;
    double[] target = overRows == null ? zeros : probed.values();
    // What the columns of Q change in the diagonal, for G less the part of its diagonal that is in
    // {@code own}.
    double[][] q = block.values(point.design().maker().q());
    double[][] images = forward.apply(q);
    double[][] back = multiplier(point, lag, true).apply(q);
    for (int j = 0; j < q.length; j++) {
      double[] both =
          local(Vectors.plus(Vectors.plus(images[j], 1, back[j]), -2, Vectors.product(own, q[j])));
      Vectors.addScaled(both, -0.5, Vectors.combine(q, Vectors.dots(q, both), both.length));
      target = Vectors.plus(target, -1, Vectors.product(q[j], both));
    }
    Field rest =
        LeverageWeights.solve(
                point.design(), Field.of(target), design.errorWeights().symmetricTrace())
            .get();
    return new Centre(
        lag, Field.of(Vectors.plus(own, 1, rest.on(block))), Field.of(onRows(probed.noise())));
  }

  /** The values on all rows: one period's values are repeated in each period. */
  private double[] onRows(double[] values) {
    return values.length == design.rows()
        ? values
        : Vectors.of(design.rows(), row -> values[row % values.length]);
  }

  @Override
  public Field times(FilteredRegression.Point point, Field x) {
    return Field.of(multiplier(point, true, false).apply(new double[][] {x.on(block)})[0]);
  }

  /**
   * A probe covers the units of one colour. Their diagonal entries are left out, and so are the
   * entries between them, which a scale factor makes up for.
   */
  @Override
  public Variances variances(FilteredRegression.Point point, List<Centre> centres, Field v) {
    int units = block.ownUnits();
    int colours =
        units <= Probes.MOST_EXACT_UNITS ? units : Math.max(4, Math.min(128, 1_000_000 / units));
    Probes probes =
        new Probes(
            Indices.of(
                units,
                unit ->
                    colours == units ? unit : Math.floorMod(RandomStream.word(29, unit), colours)),
            colours);
    List<UnaryOperator<double[][]>> forms =
        Lists.map(centres, centre -> byUnit(point, centre, v.on(block)));
    Probes.Traces sums =
        probes.combine(
            probes.inBatches(
                lagFilter.probeBatch(),
                z -> {
                  List<double[][]> images = Lists.map(forms, form -> form.apply(z));
                  return Vectors.columns(
                      z.length,
                      at -> {
                        double[][] others =
                            Vectors.columns(
                                images,
                                image ->
                                    Vectors.of(
                                        units, unit -> z[at][unit] == 0 ? image[at][unit] : 0));
                        return Matrices.flattened(Vectors.gram(others, units));
                      });
                }));
    double share = probes.isExact() ? 1 : 1 - 1.0 / colours;
    return new Variances(
        Matrices.fromTriangle(Vectors.times(0.5 / share, sums.values()), centres.size()),
        sums.relativeError());
  }

  /** Z'(H + H')Z, where Z has a column for each unit that holds its rows of v. */
  private UnaryOperator<double[][]> byUnit(
      FilteredRegression.Point point, Centre centre, double[] v) {
    UnaryOperator<double[][]> forward = multiplier(point, centre.lag(), false);
    UnaryOperator<double[][]> backward = multiplier(point, centre.lag(), true);
    double[][] q = block.values(point.design().maker().q());
    UnaryOperator<double[]> maker =
        x -> Vectors.plus(local(x), -1, Vectors.combine(q, Vectors.dots(q, x), x.length));
    double[] weights = centre.weights().on(block);
    int[] unitOfRow = block.unitOfRow();
    return z -> {
      double[][] x =
          Vectors.map(
              z, probe -> maker.apply(Vectors.of(v.length, row -> v[row] * probe[unitOfRow[row]])));
      double[][] images = forward.apply(x);
      double[][] back = backward.apply(x);
      return Vectors.columns(
          x.length,
          j ->
              block.byUnit(
                  Vectors.product(
                      v,
                      maker.apply(
                          Vectors.of(
                              v.length,
                              row ->
                                  images[j][row] + back[j][row] - 2 * weights[row] * x[j][row])))));
    };
  }
}
