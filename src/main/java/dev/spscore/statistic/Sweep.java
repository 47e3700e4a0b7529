package dev.spscore.statistic;

import dev.spscore.absorb.LevelProjection;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Ring;
import dev.spscore.support.Lazy;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a block of responses into {@link Sums}. The responses are projected as they are drawn; one
 * more pass, a tile at a time, then forms the residuals and serves every test. Responses that are
 * cheap to draw are drawn again for that pass, and then only the latest rows are held.
 */
final class Sweep {
  final Kernel kernel;
  final int rows;
  final int periodRows;
  final Sums sums;

  /** The responses as they were drawn; empty unless the plan keeps them. */
  final double[] responses;

  /** fold(W)u on the current tile, for the W last folded. */
  final double[] folded;

  /** A tile that any stage may overwrite. */
  final double[] scratch;

  /** The current period's residuals, up to the current tile. */
  Ring residuals;

  /** The position of the current tile's first row in the block of {@link #residuals}. */
  int at;

  private final Plan plan;
  private final double[][] columns;
  private final double[] negated;
  private final LevelProjection.Pass levels;
  private final Stage.Pass[] passes;
  private final Lazy<double[]> whole;
  private final Lazy<Ring> latest;

  /**
   * What a sweep does, which all threads share.
   *
   * @param periodRows the rows that the weights cover before they repeat
   * @param reach how far before a tile any stage looks, or {@link Stage#ALL_ROWS}
   */
  record Plan(
      ResidualMaker maker, int periodRows, boolean keepsResponses, List<Stage> stages, int reach)
      implements Serializable {
    boolean remakes(Responses drawn) {
      return reach < Stage.ALL_ROWS && drawn.areWorthRemaking();
    }

    int rowsHeld(Responses drawn) {
      return remakes(drawn)
          ? Ring.length(periodRows, reach)
          : (keepsResponses ? 3 : 1) * maker.rows();
    }
  }

  Sweep(Kernel kernel, Plan plan, Sums sums) {
    this.kernel = kernel;
    this.plan = plan;
    this.sums = sums;
    columns = plan.maker.columns();
    rows = plan.maker.rows();
    periodRows = plan.periodRows;
    whole = new Lazy<>(() -> newBlock(rows));
    latest = new Lazy<>(() -> Ring.of(kernel, periodRows, plan.reach));
    responses = newBlock(plan.keepsResponses ? rows : 0);
    folded = newBlock(Kernel.TILE);
    scratch = newBlock(Kernel.TILE);
    residuals = Ring.whole(scratch, 0);
    negated = newBlock(columns.length);
    levels = plan.maker.effects().levels().open(kernel);
    passes = plan.stages.stream().map(stage -> stage.open(this)).toArray(Stage.Pass[]::new);
  }

  double[] newBlock(int length) {
    return new double[Math.multiplyExact(length, kernel.lanes())];
  }

  void run(Responses drawn) {
    boolean remakes = plan.remakes(drawn);
    double[] block = remakes ? scratch : whole.get();
    sums.clear();
    for (int from = 0; from < rows; from += Kernel.TILE) {
      int to = Math.min(rows, from + Kernel.TILE);
      int place = remakes ? 0 : from;
      drawn.fill(kernel, from, to, block, place);
      kernel.project(columns, from, to, block, place, sums.coordinates);
      levels.gather(block, place, from, to);
    }
    System.arraycopy(block, 0, responses, 0, responses.length);
    levels.solve(block);
    Arrays.setAll(negated, j -> -sums.coordinates[j]);
    drawn.omittedMean().ifPresent(sums::addMean);
    for (int start = 0; start < rows; start += periodRows) {
      residuals = remakes ? latest.get() : Ring.whole(block, start);
      for (int from = start; from < start + periodRows; from += Kernel.TILE) {
        int to = Math.min(start + periodRows, from + Kernel.TILE);
        at = residuals.at(from - start);
        if (remakes) {
          drawn.fill(kernel, from, to, residuals.block(), at);
        }
        runTile(from, to);
      }
    }
  }

  private void runTile(int from, int to) {
    double[] block = residuals.block();
    levels.subtract(block, at, from, to);
    kernel.combine(columns, from, to, negated, block, at);
    kernel.moments(block, at, block, at, to - from, sums.of(Term.RESIDUAL));
    for (Stage.Pass pass : passes) {
      pass.run(from, to);
    }
  }

  /** Replaces another whole block by M times it. The residuals must be final. */
  void residualize(double[] block) {
    levels.remove(block);
    Arrays.fill(negated, 0);
    for (int from = 0; from < rows; from += Kernel.TILE) {
      kernel.project(columns, from, Math.min(rows, from + Kernel.TILE), block, from, negated);
    }
    Arrays.setAll(negated, j -> -negated[j]);
    for (int from = 0; from < rows; from += Kernel.TILE) {
      kernel.combine(columns, from, Math.min(rows, from + Kernel.TILE), negated, block, from);
    }
  }

  /** Writes the given rows of fold(I⊗W)x to the tile {@code out}. */
  void fold(Fold fold, int from, int to, Ring x, double[] running, double[] out) {
    int unit = from % periodRows;
    fold.apply(kernel, unit, unit + to - from, x, running, out);
  }

  /** Adds the moments of the current tile's residuals with another tile. */
  void addMoments(Term term, int from, int to, double[] tile) {
    kernel.moments(residuals.block(), at, tile, 0, to - from, sums.of(term));
  }

  /** Adds the moments of all residuals with a whole block, for a plan that holds all rows. */
  void addWholeMoments(Term term, double[] block) {
    for (int from = 0; from < rows; from += Kernel.TILE) {
      kernel.moments(
          residuals.block(), from, block, from, Math.min(Kernel.TILE, rows - from), sums.of(term));
    }
  }
}
