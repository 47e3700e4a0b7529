package dev.spscore.statistic;

import dev.spscore.absorb.LevelMeans;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.absorb.UnitForm;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.RandomStream;
import dev.spscore.numeric.RectangularRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.weights.Weights;
import java.io.Serializable;

/**
 * H = M(W − diag ℓ)M, whose diagonal is zero, so that u'Hu has mean zero whatever the variances. H
 * + H' is N(W + W' − 2 diag ℓ)N − QP' − PQ', for an n × k matrix P.
 */
final class HollowForm implements Serializable {
  private static final long serialVersionUID = 1;

  private final Weights weights;
  private final LevelMeans levels;
  private final double[] leverageWeights;
  private final double[][] q;
  private final double[][] p;
  private final UnitForm.Prepared sparsePart;
  private final boolean vanishes;

  /** The form must be that of these weights under this M. */
  HollowForm(Weights weights, ResidualMaker maker, QuadraticForm form) {
    this.weights = weights;
    levels = maker.effects().levels().largestSet();
    q = maker.columns();
    double size = weights.symmetricTrace();
    leverageWeights =
        LeverageWeights.solve(
            maker, Vectors.plus(form.diagonal(), form.mean(), maker.diagonal()), size);
    p = Vectors.map(q, this::sparseTimes);
    double[][] inner = Vectors.cross(p, q);
    for (int j = 0; j < q.length; j++) {
      Vectors.addScaled(p[j], -0.5, Vectors.combine(q, inner[j], maker.rows()));
    }
    sparsePart = new UnitForm.Prepared(levels, weights, Vectors.times(-2, leverageWeights));
    // One probe shows t(H,H) to well within the orders of magnitude that matter here.
    double[] probe =
        maker.residual(sparseTimes(maker.residual(RandomStream.uniform(13, maker.rows()))));
    vanishes = 1.5 * Vectors.squaredNorm(probe) < 1e-10 * size;
  }

  /** N(W + W' − 2 diag ℓ)x, for an x that N leaves as it is. */
  private double[] sparseTimes(double[] x) {
    double[] product = weights.symmetricTimes(x);
    for (int i = 0; i < x.length; i++) {
      product[i] -= 2 * leverageWeights[i] * x[i];
    }
    levels.open(Kernels.PLAIN).remove(product);
    return product;
  }

  /** Whether H is zero up to rounding, as when each of W's groups has an effect of its own. */
  boolean vanishes() {
    return vanishes;
  }

  /**
   * u'Hu, with ½Σ(vₐ'(H + H')v_b)² over pairs of different units.
   *
   * @param z has v in a column for each unit
   */
  RobustScores.Score score(double[] u, RectangularRows z) {
    UnitForm form = sparsePart.over(z);
    double[][] unitQ = Vectors.map(q, z.transposed()::times);
    double[][] unitP = Vectors.map(p, z.transposed()::times);
    double sparse = form.squaredNorm();
    double squares = sparse;
    double[][] cross = Vectors.cross(unitQ, unitP);
    for (int j = 0; j < q.length; j++) {
      squares -=
          4
              * Vectors.dot(
                  levels.residual(z.times(unitQ[j])),
                  sparseTimes(levels.residual(z.times(unitP[j]))));
      for (int l = 0; l <= j; l++) {
        squares +=
            (l == j ? 2 : 4)
                * (Vectors.dot(unitQ[j], unitQ[l]) * Vectors.dot(unitP[j], unitP[l])
                    + cross[j][l] * cross[l][j]);
      }
    }
    // With a row to a unit, the diagonal is that of H.
    if (z.width() < z.height()) {
      double[] diagonal = form.diagonal();
      for (int j = 0; j < q.length; j++) {
        Vectors.addScaled(diagonal, -2, Vectors.product(unitQ[j], unitP[j]));
      }
      squares -= Vectors.squaredNorm(diagonal);
    }
    return RobustScores.Score.quadratic(
        Vectors.dot(u, weights.times(u)) - Vectors.dot(u, Vectors.product(leverageWeights, u)),
        squares,
        sparse);
  }
}
