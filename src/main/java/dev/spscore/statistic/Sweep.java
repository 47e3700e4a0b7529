package dev.spscore.statistic;

import dev.spscore.absorb.LevelProjection;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a block of responses into {@link Sums}. The responses are projected as they are drawn; one
 * more pass, a tile at a time, then forms the residuals and serves every test.
 */
final class Sweep {
  final Kernel kernel;
  final int rows;
  final Sums sums;
  final double[] residuals;

  /** The responses as they were drawn; empty unless the plan keeps them. */
  final double[] responses;

  /** fold(W)u on the current tile, for the W last folded. */
  final double[] folded;

  /** A tile that any stage may overwrite. */
  final double[] scratch;

  private final Plan plan;
  private final double[][] columns;
  private final double[] negated;
  private final LevelProjection.Pass levels;
  private final Stage.Pass[] passes;

  /**
   * What a sweep does, which all threads share.
   *
   * @param periodRows the rows that the weights cover before they repeat
   * @param effectsTrace tr(M_D W)
   */
  record Plan(
      ResidualMaker maker,
      int periodRows,
      double effectsTrace,
      int durbinRank,
      boolean keepsResponses,
      List<Stage> stages)
      implements Serializable {}

  Sweep(Kernel kernel, Plan plan) {
    this.kernel = kernel;
    this.plan = plan;
    columns = plan.maker.columns();
    rows = plan.maker.rows();
    sums =
        new Sums(
            plan.maker.effects().rowsLeft(),
            plan.effectsTrace,
            columns.length,
            plan.durbinRank,
            kernel.lanes());
    residuals = newBlock(rows);
    responses = newBlock(plan.keepsResponses ? rows : 0);
    folded = newBlock(Kernel.TILE);
    scratch = newBlock(Kernel.TILE);
    negated = newBlock(columns.length);
    levels = plan.maker.effects().levels().open(kernel);
    passes = plan.stages.stream().map(stage -> stage.open(this)).toArray(Stage.Pass[]::new);
  }

  double[] newBlock(int length) {
    return new double[Math.multiplyExact(length, kernel.lanes())];
  }

  void run(Responses drawn) {
    sums.clear();
    for (int from = 0; from < rows; from += Kernel.TILE) {
      int to = Math.min(rows, from + Kernel.TILE);
      drawn.fill(kernel, residuals, from, to);
      kernel.project(columns, from, to, residuals, sums.coordinates);
      levels.gather(residuals, from, to);
    }
    System.arraycopy(residuals, 0, responses, 0, responses.length);
    levels.solve(residuals);
    for (int at = 0; at < negated.length; at++) {
      negated[at] = -sums.coordinates[at];
      sums.coordinates[at] += drawn.omittedMean(at / kernel.lanes());
    }
    for (int end = plan.periodRows; end <= rows; end += plan.periodRows) {
      for (int from = end - plan.periodRows; from < end; from += Kernel.TILE) {
        runTile(from, Math.min(end, from + Kernel.TILE));
      }
    }
  }

  private void runTile(int from, int to) {
    levels.subtract(residuals, from, to);
    kernel.combine(columns, from, to, negated, residuals, from);
    kernel.moments(residuals, from, residuals, from, to - from, sums.of(Term.RESIDUAL));
    for (Stage.Pass pass : passes) {
      pass.run(from, to);
    }
  }

  /** Replaces another whole block by M times it. The residuals must be final. */
  void residualize(double[] block) {
    levels.remove(block);
    Arrays.fill(negated, 0);
    kernel.project(columns, 0, rows, block, negated);
    Arrays.setAll(negated, at -> -negated[at]);
    kernel.combine(columns, 0, rows, negated, block, 0);
  }

  /** Writes those rows of fold(I⊗W) times the block to the tile {@code out}. */
  void fold(Fold fold, int from, int to, double[] block, double[] running, double[] out) {
    int base = from - from % plan.periodRows;
    fold.apply(kernel, base, from - base, to - base, block, running, out, 0);
  }

  /** Adds the moments of those residuals with a tile. */
  void addMoments(Term term, int from, int to, double[] tile) {
    kernel.moments(residuals, from, tile, 0, to - from, sums.of(term));
  }
}
