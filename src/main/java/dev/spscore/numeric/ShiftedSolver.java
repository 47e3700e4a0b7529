package dev.spscore.numeric;

import dev.spscore.support.Background;
import dev.spscore.support.NumericalFailure;
import dev.spscore.support.Text;
import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * Solves (I − aW)x = b by the stabilized biconjugate gradient method, which needs no symmetry.
 *
 * @param product writes W times its first argument to its second
 */
public record ShiftedSolver(BiConsumer<double[], double[]> product, double a) {
  private static final double FULL_ACCURACY = 1e-13;
  private static final int MOST_STEPS = 20_000;
  private static final int STEPS_PER_START = 2000;

  public double[] solve(double[] b) {
    return solve(b, FULL_ACCURACY);
  }

  /** Solves to a relative residual of {@code tolerance}. */
  public double[] solve(double[] b, double tolerance) {
    double[] x = b.clone();
    if (a == 0) {
      return x;
    }
    double[] r = new double[b.length];
    double size = Vectors.norm(b);
    for (int steps = 0, start = 0; steps < MOST_STEPS; start++) {
      // The running residual drifts from the true one, so each start and the end use the true one.
      apply(x, r);
      Arrays.setAll(r, i -> b[i] - r[i]);
      double goal = tolerance * Math.max(size, Vectors.norm(x));
      if (Vectors.norm(r) <= 2 * goal) {
        return x;
      }
      steps += iterate(x, r, goal, start);
    }
    throw new NumericalFailure(
        "the linear solver did not converge at a spatial parameter of " + Text.significant(a, 8));
  }

  private int iterate(double[] x, double[] r, double goal, int start) {
    int n = x.length;
    // A random shadow residual: the usual choice breaks down at once on a sparse right-hand side.
    double[] shadow = RandomStream.uniform(start, n);
    double[] p = r.clone();
    double[] v = new double[n];
    double[] t = new double[n];
    double rho = Vectors.dot(shadow, r);
    int step = 1;
    for (; step < STEPS_PER_START; step++) {
      Background.stopIfInterrupted();
      apply(p, v);
      double alpha = rho / Vectors.dot(shadow, v);
      if (!Double.isFinite(alpha)) {
        break;
      }
      Vectors.addScaled(x, alpha, p);
      Vectors.addScaled(r, -alpha, v);
      apply(r, t);
      double omega = Vectors.dot(t, r) / Vectors.squaredNorm(t);
      if (!Double.isFinite(omega)) {
        break;
      }
      Vectors.addScaled(x, omega, r);
      Vectors.addScaled(r, -omega, t);
      if (Vectors.norm(r) <= goal) {
        break;
      }
      double next = Vectors.dot(shadow, r);
      double beta = next / rho * alpha / omega;
      rho = next;
      for (int i = 0; i < n; i++) {
        p[i] = r[i] + beta * (p[i] - omega * v[i]);
      }
    }
    return step;
  }

  private void apply(double[] x, double[] out) {
    product.accept(x, out);
    for (int i = 0; i < x.length; i++) {
      out[i] = x[i] - a * out[i];
    }
  }
}
