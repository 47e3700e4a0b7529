package dev.spscore.statistic;

import dev.spscore.kernel.Fold;
import dev.spscore.kernel.Kernel;
import dev.spscore.numeric.Basis;
import java.util.List;

/**
 * Turns a block of responses into {@link Sums}. The responses are projected as they are drawn; one
 * more pass, a tile at a time, then forms the residuals and serves every test.
 */
final class Sweep {

  final Kernel kernel;
  final int rows;
  final int units;
  final Sums sums;
  final double[] residuals;

  /** fold(W)u on the current tile, for the W last folded. */
  final double[] folded;

  /** A tile that any stage may overwrite. */
  final double[] scratch;

  private final double[][] basis;
  private final double[] negated;
  private final Stage.Pass[] passes;

  Sweep(Kernel kernel, Basis basis, int units, int durbinRank, List<Stage> stages) {
    this.kernel = kernel;
    this.basis = basis.columns();
    this.units = units;
    rows = basis.rows();
    sums = new Sums(rows, basis.rank(), durbinRank, kernel.lanes());
    residuals = newBlock(rows);
    folded = newBlock(Kernel.TILE);
    scratch = newBlock(Kernel.TILE);
    negated = newBlock(basis.rank());
    passes = stages.stream().map(stage -> stage.open(this)).toArray(Stage.Pass[]::new);
  }

  double[] newBlock(int length) {
    return new double[Math.multiplyExact(length, kernel.lanes())];
  }

  void run(Responses responses) {
    sums.clear();
    for (int from = 0; from < rows; from += Kernel.TILE) {
      int to = Math.min(rows, from + Kernel.TILE);
      responses.fill(kernel, residuals, from, to);
      kernel.project(basis, from, to, residuals, sums.coordinates);
    }
    for (int at = 0; at < negated.length; at++) {
      negated[at] = -sums.coordinates[at];
      sums.coordinates[at] += responses.omittedMean(at / kernel.lanes());
    }
    for (int end = units; end <= rows; end += units) {
      for (int from = end - units; from < end; from += Kernel.TILE) {
        runTile(from, Math.min(end, from + Kernel.TILE));
      }
    }
  }

  private void runTile(int from, int to) {
    kernel.combine(basis, from, to, negated, residuals, from);
    kernel.moments(residuals, from, residuals, from, to - from, sums.of(Term.RESIDUAL));
    for (Stage.Pass pass : passes) {
      pass.run(from, to);
    }
  }

  /** Writes those rows of fold(I⊗W) times the block to the tile {@code out}. */
  void fold(Fold fold, int from, int to, double[] block, double[] running, double[] out) {
    int base = from - from % units;
    fold.apply(kernel, base, from - base, to - base, block, running, out, 0);
  }

  /** Adds the moments of those residuals with a tile. */
  void addMoments(Term term, int from, int to, double[] tile) {
    kernel.moments(residuals, from, tile, 0, to - from, sums.of(term));
  }
}
