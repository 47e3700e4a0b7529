package dev.spscore.numeric;

import dev.spscore.support.Background;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Solves a consistent system whose matrix is positive semidefinite, scaled by its diagonal. */
public final class ConjugateGradients {
  private ConjugateGradients() {}

  /** A solution for each lane, and the number of steps that the slowest lane took. */
  public record Solution(double[] x, int steps) {}

  /**
   * Solves for several right-hand sides, which lie side by side in lanes. Each lane stops by
   * itself, so its solution does not depend on the others.
   *
   * @param inverseDiagonal one over each diagonal entry; zero where the matrix's row is zero
   * @param goals for each lane, the norm that its scaled residual must fall to
   * @return empty if some lane has not converged in {@code mostSteps} steps
   */
  public static Optional<Solution> solve(
      UnaryOperator<double[]> product,
      double[] inverseDiagonal,
      double[] b,
      double[] goals,
      int mostSteps) {
    int lanes = goals.length;
    double[] x = new double[b.length];
    double[] r = b.clone();
    double[] p = new double[b.length];
    double[] previous = new double[lanes];
    double[] ratio = new double[lanes];
    boolean[] done = new boolean[lanes];
    for (int step = 0; step <= mostSteps; step++) {
      Background.stopIfInterrupted();
      double[] size = scaledSquares(r, inverseDiagonal, lanes);
      boolean all = true;
      for (int lane = 0; lane < lanes; lane++) {
        done[lane] |= size[lane] <= goals[lane] * goals[lane];
        all &= done[lane];
        ratio[lane] = step == 0 || done[lane] ? 0 : size[lane] / previous[lane];
      }
      if (all) {
        return Optional.of(new Solution(x, step));
      }
      previous = size;
      for (int lane = 0; lane < lanes; lane++) {
        turn(p, r, inverseDiagonal, ratio[lane], lane, lanes);
      }
      double[] q = product.apply(p);
      for (int lane = 0; lane < lanes; lane++) {
        if (!done[lane]) {
          advance(x, r, p, q, size[lane], lane, lanes);
        }
      }
    }
    return Optional.empty();
  }

  private static void turn(
      double[] p, double[] r, double[] inverseDiagonal, double ratio, int lane, int lanes) {
    for (int i = 0; i < inverseDiagonal.length; i++) {
      p[i * lanes + lane] = r[i * lanes + lane] * inverseDiagonal[i] + ratio * p[i * lanes + lane];
    }
  }

  private static void advance(
      double[] x, double[] r, double[] p, double[] q, double size, int lane, int lanes) {
    double curvature = 0;
    for (int at = lane; at < p.length; at += lanes) {
      curvature += p[at] * q[at];
    }
    double length = size / curvature;
    for (int at = lane; at < p.length; at += lanes) {
      x[at] += length * p[at];
      r[at] -= length * q[at];
    }
  }

  /** Σr²/d in each lane, where d is the matrix's diagonal. */
  public static double[] scaledSquares(double[] r, double[] inverseDiagonal, int lanes) {
    double[] sums = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      double sum = 0;
      for (int i = 0; i < inverseDiagonal.length; i++) {
        sum += r[i * lanes + lane] * r[i * lanes + lane] * inverseDiagonal[i];
      }
      sums[lane] = sum;
    }
    return sums;
  }
}
