package dev.spscore.statistic;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.ConjugateGradients;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.NumericalFailure;
import java.util.Arrays;

/** Solves (M∘M)ℓ = diag(MWM), so that H = M(W − diag ℓ)M has a zero diagonal. */
final class LeverageWeights {
  private static final int TILE = 512;
  private static final int MOST_STEPS = 20_000;

  private final double[][] q;
  private final double[] kept;
  private final LevelMeans levels;
  private final LevelProjection.Pass pass;

  // Reused, since fresh arrays of this size cost as much as the arithmetic.
  private final double[] out;
  private final double[] scaled;

  private LeverageWeights(ResidualMaker maker) {
    levels = maker.effects().levels().largestSet();
    q = maker.columns();
    kept = levels.diagonal();
    pass = levels.open(Kernels.PLAIN);
    out = new double[kept.length];
    scaled = new double[kept.length];
  }

  /** One of the solutions, which all give the same H. The effects must be exact. */
  static double[] solve(ResidualMaker maker, double[] target, double weightsTrace) {
    double[] inverse =
        Arrays.stream(maker.diagonal()).map(entry -> entry > 0 ? 1 / (entry * entry) : 0).toArray();
    double size = Math.sqrt(ConjugateGradients.scaledSquares(target, inverse, 1)[0]);
    double[] goal = {1e-12 * size + 1e-14 * Math.sqrt(weightsTrace)};
    return ConjugateGradients.solve(
            new LeverageWeights(maker)::times, inverse, target, goal, MOST_STEPS)
        .orElseThrow(
            () ->
                new NumericalFailure(
                    "the weights that centre it did not converge, as some rows are fitted almost exactly"))
        .x();
  }

  /** The diagonal of MXM for X = diag x: that of NXN − 2NXQQ' + Q(Q'XQ)Q'. */
  private double[] times(double[] x) {
    System.arraycopy(x, 0, scaled, 0, x.length);
    levels.centre(pass, scaled);
    for (int i = 0; i < out.length; i++) {
      out[i] = x[i] * (2 * kept[i] - 1) + (1 - kept[i]) * (x[i] - scaled[i]);
    }
    double[][] inner = new double[q.length][q.length];

    for (int j = 0; j < q.length; j++) {
      double[] column = q[j];
      for (int i = 0; i < out.length; i++) {
        scaled[i] = x[i] * column[i];
      }
      for (int l = 0; l <= j; l++) {
        inner[j][l] = (l == j ? 1 : 2) * Vectors.dot(scaled, q[l]);
      }
      pass.remove(scaled);
      addColumn(j, inner[j], scaled);
    }
    return out;
  }

  /** Adds qⱼ∘(Qc − 2v), a tile at a time so that the sum stays in cache. */
  private void addColumn(int j, double[] c, double[] v) {
    for (int from = 0; from < out.length; from += TILE) {
      int to = Math.min(out.length, from + TILE);
      for (int l = 0; l <= j; l++) {
        double[] column = q[l];
        double factor = -0.5 * c[l];
        for (int i = from; i < to; i++) {
          v[i] += factor * column[i];
        }
      }
      double[] own = q[j];
      for (int i = from; i < to; i++) {
        out[i] -= 2 * own[i] * v[i];
      }
    }
  }
}
