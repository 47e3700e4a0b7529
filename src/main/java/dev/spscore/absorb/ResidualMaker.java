package dev.spscore.absorb;

import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * M, the residual maker of the effects and the regressors together.
 *
 * @param regressors a basis of M_D X
 */
public record ResidualMaker(FixedEffects effects, Basis regressors) implements Serializable {
  /** A row whose entry on M's diagonal is below this is fitted exactly. */
  private static final double LEAST_DIAGONAL = 1e-10;

  /** The residual maker of regressors alone, with no effects. */
  public static ResidualMaker of(Basis regressors) {
    return new ResidualMaker(FixedEffects.none(regressors.rows()), regressors);
  }

  public int rows() {
    return regressors.rows();
  }

  /** The residual degrees of freedom, tr M. */
  public int freedom() {
    return effects.rowsLeft() - regressors.rank();
  }

  /** Q, where M = N − QQ': the small sets' columns, and then the regressors'. */
  public double[][] columns() {
    return Vectors.append(effects.smallSets().columns(), regressors.columns());
  }

  /** Mx, in a new array. */
  public double[] residual(double[] x) {
    return regressors.remove(effects.remove(x.clone()));
  }

  /** Whether x is a combination of the effects and the regressors. */
  public boolean spans(double[] x) {
    return effects.isNegligible(residual(x), x);
  }

  /** The diagonal of M, with exact zeros for the rows that are fitted exactly. */
  public double[] diagonal() {
    double[] diagonal = Vectors.lessSquares(effects.diagonal(), regressors.columns());
    Arrays.setAll(diagonal, i -> diagonal[i] > LEAST_DIAGONAL ? diagonal[i] : 0);
    return diagonal;
  }

  /** 1/√Mᵢᵢ, which gives residuals their errors' variance back; zero where Mᵢᵢ is zero. */
  public double[] leverageScale() {
    return leverageScale(diagonal());
  }

  /** 1/√Mᵢᵢ for the given entries of M's diagonal; zero where a row is fitted exactly. */
  public static double[] leverageScale(double[] diagonal) {
    double[] scale = new double[diagonal.length];
    for (int row = 0; row < scale.length; row++) {
      scale[row] = diagonal[row] > LEAST_DIAGONAL ? 1 / Math.sqrt(diagonal[row]) : 0;
    }
    return scale;
  }
}
