package dev.spscore.statistic.traces;

import dev.spscore.engine.Later;
import dev.spscore.model.DesignFacts;
import dev.spscore.numeric.Vectors;

/**
 * The constants of the tests that are functions of {@link Sums}. Each is itself a sum over rows, so
 * a test that needs no more than these runs on shards too.
 */
public interface DesignTraces {
  /**
   * The sums of the one-sided form D = M(W₁ − E·I), whose diagonal is d.
   *
   * @param extraTrace t(D,D) − t(A,A)
   * @param alongLagMean (MW₁Q)'d, whose product with Q'y is m'd
   */
  record OneSided(double extraTrace, double diagonalSquares, double[] alongLagMean) {}

  /** Two sums over the diagonal k of M_D: Σk², and Σ(k⁴ + k(1 − k)³). */
  record Averaging(double squares, double fourths) {
    /** The sums over the first {@code rows} entries of the diagonal. */
    public static Averaging of(double[] kept, int rows) {
      double[] fourths = new double[rows];
      for (int row = 0; row < rows; row++) {
        double k = kept[row];
        fourths[row] = k * (k * k * k + (1 - k) * (1 - k) * (1 - k));
      }
      return new Averaging(Vectors.dot(kept, kept, rows), Vectors.sum(fourths, rows));
    }
  }

  DesignFacts facts();

  FormTraces errorForm();

  /** The {@link #errorForm} as a later answer, so that the caller need not wait for a pass. */
  default Later<FormTraces> whenErrorFormIsKnown() {
    return Later.of(errorForm());
  }

  FormTraces lagForm();

  /** T₂₂ = t(W₂,W₂), with W° for W₂ where there are effects. */
  double errorTrace();

  /** T₁₁ = t(W₁,W₁). */
  double lagTrace();

  /** T₁₂ = t(W₁,W₂). */
  double crossTrace();

  /** tr(M_D W), the mean that removing effects gives to u'Wu/σ². */
  double effectsTrace();

  double meanRowSum();

  /** Σaᵢᵢ² over the data's rows, for W₁ or W₂. */
  double diagonalSquares(boolean lag);

  OneSided oneSided();

  Averaging averaging();

  /** The null mean of the score for error components, in standard deviations. */
  default double componentsShift() {
    throw new IllegalStateException("The tests of error components need the data in memory");
  }
}
