package dev.spscore.likelihood.determinant;

import dev.spscore.kernel.Kernel;
import dev.spscore.kernel.Kernels;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Background;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Solves (I − aW)x = b by Gauss–Seidel sweeps over all lanes at once. The number of sweeps is fixed
 * beforehand, so that a solution does not depend on those in the other lanes.
 *
 * @param step aW
 */
public record Relaxation(SparseRows step, int sweeps) {
  /**
   * How many sweeps bring the error below {@code error}, as a share of the solution's largest
   * entry; empty if that would take more than {@code mostSweeps}.
   */
  public static OptionalInt sweepsFor(SparseRows weights, double a, double error, int mostSweeps) {
    // No error that starts below one can shrink more slowly than a vector of ones does under |a|.
    double[] bound = Vectors.filled(weights.size(), 1);
    SparseRows step = of(weights, Math.abs(a), 0).step;
    for (int sweeps = 1; sweeps <= mostSweeps; sweeps++) {
      Kernels.PLAIN.multiply(step, bound, bound);
      if (Vectors.largestMagnitude(bound) < error) {
        return OptionalInt.of(sweeps);
      }
    }
    return OptionalInt.empty();
  }

  public static Relaxation of(SparseRows weights, double a, int sweeps) {
    return new Relaxation(weights.withValues(Vectors.times(a, weights.values())), sweeps);
  }

  /** Solves for the block b, and overwrites the block x with the solution. */
  public void solve(Kernel kernel, double[] b, double[] x) {
    Arrays.fill(x, 0);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      Background.stopIfInterrupted();
      for (int from = 0; from < step.size(); from += Kernel.TILE) {
        kernel.relax(step, from, Math.min(step.size(), from + Kernel.TILE), b, x);
      }
    }
  }

  /** Solves for as many vectors as the fastest kernel has lanes, or fewer. */
  public double[][] solve(double[][] vectors) {
    Kernel kernel = vectors.length > 1 ? Kernels.fastest() : Kernels.PLAIN;
    double[] b = kernel.pack(vectors);
    double[] x = new double[b.length];
    solve(kernel, b, x);
    return kernel.unpack(x, vectors.length);
  }
}
