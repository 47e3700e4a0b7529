package dev.spscore.statistic;

import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.QuadraticForm;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;
import org.ejml.data.DMatrixRMaj;

/**
 * The law of Moran's standardized statistic under normal errors. It exceeds x when Σ(λⱼ − x)χ²ⱼ >
 * 0, for the standardized eigenvalues λ of M(W + W')M/2 on the range of M.
 *
 * <p>Imhof's integral is taken along the line through the saddlepoint instead of the imaginary
 * axis. The value is the same, but nothing cancels, so a tiny tail keeps its digits.
 */
record ExactMoranLaw(double[] eigenvalues) implements NullLaw {
  /**
   * The limit on units for this law, the only dense method among the tests: its time grows with the
   * cube of their number.
   */
  static final int MOST_UNITS = 3200;

  private static final double STEP = 1.0 / 16;

  static ExactMoranLaw of(DesignMatrices matrices) {
    QuadraticForm form = matrices.errorForm.get();
    double[][] q = matrices.basis.columns();
    double[][] p = form.partner();
    int n = matrices.basis.rows();
    double mean = form.mean();
    DMatrixRMaj matrix =
        Matrices.dense(
            n,
            x -> {
              double[] row = matrices.error.symmetricTimes(x);
              Vectors.addScaled(row, -2 * mean, x);
              Vectors.addScaled(row, -1, Vectors.combine(p, Vectors.dots(q, x), n));
              Vectors.addScaled(row, -1, Vectors.combine(q, Vectors.dots(p, x), n));
              return row;
            });
    double deviation = 2 * Math.sqrt(MoranStatistics.variance(form));
    // The k zeros that belong to the range of X are left out.
    return new ExactMoranLaw(
        Arrays.stream(Matrices.symmetricEigenvalues(matrix))
            .boxed()
            .sorted(Comparator.comparingDouble(Math::abs))
            .skip(q.length)
            .mapToDouble(value -> value / deviation)
            .toArray());
  }

  @Override
  public String name() {
    return "exact";
  }

  @Override
  public boolean upperTailOnly() {
    return false;
  }

  @Override
  public double upper(double x) {
    return x < 0 ? 1 - tail(x, -1) : tail(x, 1);
  }

  @Override
  public double lower(double x) {
    return x < 0 ? tail(x, -1) : 1 - tail(x, 1);
  }

  @Override
  public double density(double x) {
    return (lower(x + 1e-4) - lower(x - 1e-4)) / 2e-4;
  }

  /** P(Σaⱼχ²ⱼ > 0) for a = sign·(λ − x). */
  private double tail(double x, int sign) {
    double[] raw = Vectors.each(eigenvalues, value -> sign * (value - x));
    double largest = Arrays.stream(raw).max().orElse(0);
    if (largest <= 0) {
      return 0;
    }
    double[] a = Vectors.times(1 / largest, raw);
    double c =
        new BisectionSolver(1e-12)
            .solve(
                100,
                s -> Arrays.stream(a).map(v -> s * v / (1 - 2 * s * v)).sum() - 1,
                0,
                0.5 - 1e-12);
    double[] tilted = Vectors.each(a, v -> 2 * v / (1 - 2 * c * v));
    double logPeak = -Arrays.stream(a).map(v -> Math.log1p(-2 * c * v)).sum() / 2;
    double width = 1 / Math.sqrt(Vectors.squaredNorm(tilted) / 2 + 1 / (c * c));
    // With t = width·sinh(z) the integrand dies exponentially and the trapezoid rule converges
    // fast.
    double sum = 0.5 / c;
    double size = 1;
    for (double z = STEP; size > 1e-17 * sum; z += STEP) {
      double t = width * Math.sinh(z);
      double logModulus = 0;
      double angle = -Math.atan2(t, c);
      for (double b : tilted) {
        logModulus -= Math.log1p(b * t * b * t) / 4;
        angle += Math.atan(b * t) / 2;
      }
      size = Math.exp(logModulus) / Math.hypot(c, t) * Math.cosh(z);
      sum += size * Math.cos(angle);
    }
    return Math.exp(logPeak) * sum * width * STEP / Math.PI;
  }
}
