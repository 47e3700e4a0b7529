package dev.spscore.absorb;

import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.Operator;
import dev.spscore.support.Lazy;
import dev.spscore.support.Text;
import dev.spscore.weights.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * N(W + W')N/2, where N removes the large sets of effects, with its diagonal and the sum of its
 * entries' squares.
 */
public record ProjectedWeights(
    LevelProjection levels,
    Weights weights,
    double[] diagonal,
    Lazy<Double> squares,
    ProbeError error)
    implements Operator {
  public static final ProbeError EXACT = new ProbeError(0, 0, 0, 0);

  /**
   * The errors that remain where the traces are estimated by probes.
   *
   * @param shift a bound on the error that the trace leaves in a statistic that is N(0,1)
   * @param scale a bound on the error that the squared norm leaves, as a share of the statistic
   * @param diagonalSquares what noise adds to the sum of the squares of the diagonal
   */
  public record ProbeError(int probes, double shift, double scale, double diagonalSquares)
      implements Serializable {
    /** The note that tells a reader of these errors; none if there were no probes. */
    public List<String> notes() {
      return probes == 0
          ? List.of()
          : List.of(
              "Two large sets of effects cross, so traces come from %s seeded probes. The error that they leave in a z statistic is within %s plus %s%% of the largest z."
                  .formatted(probes, Text.significant(shift, 2), Text.significant(100 * scale, 2)));
    }
  }

  @Override
  public int size() {
    return weights.size();
  }

  @Override
  public void multiply(double[] x, double[] out) {
    double[] product = weights.symmetricTimes(levels.residual(x));
    levels.open(Kernels.PLAIN).remove(product);
    Arrays.setAll(out, i -> product[i] / 2);
  }

  @Override
  public void multiplyTransposed(double[] x, double[] out) {
    multiply(x, out);
  }

  @Override
  public double traceOfSquare() {
    return squares.get();
  }

  @Override
  public double squaredNorm() {
    return squares.get();
  }

  @Override
  public boolean isSymmetric() {
    return true;
  }
}
