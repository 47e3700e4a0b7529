package dev.spscore.resample;

import dev.spscore.absorb.LevelProjection;
import dev.spscore.engine.Block;
import dev.spscore.engine.ByIndex;
import dev.spscore.engine.Columns;
import dev.spscore.engine.Field;
import dev.spscore.engine.Neighbours;
import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.model.Projection;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One shard's part of the sums for responses ŷ + e, where e is a column with {@link Signs}. With M
 * = N − BB', the first pass finds B'e. From B'e the last pass forms u = Ne − BB'e, and t = m + NW(e
 * − u), whose residual is the response's own m.
 */
final class BlockSweep {
  /**
   * What the passes find, each row with a value for every replication.
   *
   * @param along B'e
   * @param wideResiduals the wide groups' sums of u
   * @param wideFitted the wide groups' sums of e − u
   * @param lagAlong B't
   */
  record Found(
      ByIndex along,
      ByIndex wideResiduals,
      ByIndex wideFitted,
      ByIndex moments,
      ByIndex lagAlong,
      double plainBlocks,
      double vectorBlocks)
      implements Serializable {}

  /**
   * The rows of {@code Found.moments} at which the moments of (u, u), (u, Wu), (u, t) and the
   * units' totals start.
   */
  static final int RESIDUAL = 0;

  static final int LAGGED = Kernel.MOMENTS;
  static final int LAG_MEAN = 2 * Kernel.MOMENTS;
  static final int UNIT_TOTALS = 3 * Kernel.MOMENTS;

  private final Plan plan;
  private final Block shard;
  private final Neighbours neighbours;
  private final Kernel kernel;
  private final int lanes;
  private final Columns basis;
  private final LevelProjection.Pass levels;
  private final Found found;
  private final double[] shocks;
  private final double[] residuals;

  /**
   * What all shards share.
   *
   * @param within N times the shocks, for ghosts whose level has one sign
   * @param lagMean the data's m, if the tests need each response's own m
   * @param periodFactors what each period counts for in a unit's total, if the tests need the
   *     totals
   */
  record Plan(
      Projection maker,
      Field shocks,
      Field within,
      @Nullable Field lagMean,
      double[] periodFactors,
      Signs signs)
      implements Serializable {}

  BlockSweep(Plan plan, Block shard) {
    this.plan = plan;
    this.shard = shard;
    neighbours = shard.neighbours();
    kernel = plan.signs.count() == 1 ? Kernels.PLAIN : Kernels.fastest();
    lanes = kernel.lanes();
    basis = plan.maker.columns(shard);
    levels = plan.maker.means(shard).open(kernel);
    found =
        new Found(
            new ByIndex(),
            new ByIndex(),
            new ByIndex(),
            new ByIndex(),
            new ByIndex(),
            lanes > 1 ? 0 : 1,
            lanes > 1 ? 1 : 0);
    shocks = new double[shard.rows() * lanes];
    residuals = new double[shocks.length];
  }

  private Found eachBlock(IntConsumer work) {
    for (int offset = 0; offset < plan.signs.count(); offset += lanes) {
      plan.signs.apply(shard, plan.shocks.on(shard), 0, offset, lanes, shocks);
      work.accept(offset);
    }
    return found;
  }

  private void keep(ByIndex rows, int[] index, int offset, double[] block) {
    for (int j = 0; j < index.length; j++) {
      double[] values =
          rows.sums().computeIfAbsent((long) index[j], key -> new double[plan.signs.count()]);
      System.arraycopy(block, j * lanes, values, offset, Math.min(lanes, values.length - offset));
    }
  }

  private double[] recall(ByIndex rows, int[] index, int offset) {
    double[] block = new double[index.length * lanes];
    for (int j = 0; j < index.length; j++) {
      System.arraycopy(
          rows.at(index[j]),
          offset,
          block,
          j * lanes,
          Math.min(lanes, plan.signs.count() - offset));
    }
    return block;
  }

  private void project(ByIndex rows, int offset, double[] block) {
    double[] sums = new double[basis.index().length * lanes];
    for (int from = 0; from < shard.own(); from += Kernel.TILE) {
      kernel.project(
          basis.values(), from, Math.min(shard.own(), from + Kernel.TILE), block, from, sums);
    }
    keep(rows, basis.index(), offset, sums);
  }

  /** The first pass, which finds B'e. */
  Found coordinates() {
    return eachBlock(offset -> project(found.along, offset, shocks));
  }

  /** Ne, with a column for each replication. */
  double[][] within() {
    return Vectors.columns(
        plan.signs.count(),
        offset -> plan.maker.means(shard).residual(plan.signs.on(plan.shocks, offset).on(shard)));
  }

  /** Leaves u in {@code residuals}, and e − u in {@code shocks}. */
  private void formResiduals(int offset, Found first, double[][] shared) {
    System.arraycopy(shocks, 0, residuals, 0, shocks.length);
    levels.remove(residuals);
    if (shard.rows() > shard.own()) {
      plan.signs.apply(shard, plan.within.on(shard), shard.own(), offset, lanes, residuals);
    }
    for (int lane = 0; lane < lanes && offset + lane < shared.length; lane++) {
      for (int row = shard.own(); row < shard.rows(); row++) {
        residuals[row * lanes + lane] = shared[offset + lane][row];
      }
    }
    double[] negated = Vectors.times(-1, recall(first.along, basis.index(), offset));
    for (int from = 0; from < shard.rows(); from += Kernel.TILE) {
      int to = Math.min(shard.rows(), from + Kernel.TILE);
      kernel.combine(basis.values(), from, to, negated, residuals, from);
    }
    Vectors.addScaled(shocks, -1, residuals);
  }

  /**
   * The pass between the first and the last, which sums u and e − u over the groups that span
   * shards.
   */
  Found wideSums(Found first) {
    return eachBlock(
        offset -> {
          formResiduals(offset, first, new double[0][]);
          int[] wide = neighbours.wide();
          keep(found.wideResiduals, wide, offset, neighbours.wideSums(kernel, residuals));
          keep(found.wideFitted, wide, offset, neighbours.wideSums(kernel, shocks));
        });
  }

  /**
   * The last pass, which finds the moments. {@code shared} holds the columns of {@link #within}, if
   * ghosts need them.
   */
  Found moments(Found first, Found wide, double[][] shared) {
    double[] lagged = new double[shocks.length];
    return eachBlock(
        offset -> {
          formResiduals(offset, first, shared);
          addMoments(offset, wide, lagged);
        });
  }

  private void addMoments(int offset, Found wide, double[] lagged) {
    keepMoments(RESIDUAL, offset, residuals, residuals, shard.own());
    neighbours.multiply(
        kernel, residuals, recall(wide.wideResiduals, neighbours.wide(), offset), lagged);
    keepMoments(LAGGED, offset, residuals, lagged, shard.own());
    if (plan.lagMean != null) {
      neighbours.multiply(
          kernel, shocks, recall(wide.wideFitted, neighbours.wide(), offset), lagged);
      levels.remove(lagged);
      double[][] mean = {plan.lagMean.on(shard)};
      kernel.combine(mean, 0, shard.own(), Vectors.filled(lanes, 1), lagged, 0);
      keepMoments(LAG_MEAN, offset, residuals, lagged, shard.own());
      project(found.lagAlong, offset, lagged);
    }
    if (plan.periodFactors.length > 0) {
      int units = shard.ownUnits();
      double[] byUnit = new double[units * lanes];
      kernel.scaleInPlace(
          Vectors.pick(plan.periodFactors, shard.periods()), 0, shard.own(), residuals);
      kernel.addByCode(shard.units(), shard.own(), residuals, byUnit);
      keepMoments(UNIT_TOTALS, offset, byUnit, byUnit, units);
    }
  }

  private void keepMoments(int first, int offset, double[] a, double[] b, int rows) {
    double[] sums = new double[Kernel.MOMENTS * lanes];
    for (int from = 0; from < rows; from += Kernel.TILE) {
      kernel.moments(a, from, b, from, Math.min(Kernel.TILE, rows - from), sums);
    }
    keep(found.moments, IntStream.range(first, first + Kernel.MOMENTS).toArray(), offset, sums);
  }
}
