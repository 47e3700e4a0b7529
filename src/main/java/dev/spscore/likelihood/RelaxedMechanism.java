package dev.spscore.likelihood;

import dev.spscore.kernel.Kernel;
import dev.spscore.likelihood.determinant.Relaxation;
import dev.spscore.numeric.SparseRows;
import dev.spscore.numeric.Vectors;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** A mean plus (I − aW)⁻¹ times the shocks, for all lanes at once. */
public record RelaxedMechanism(SparseRows weights, double a, int sweeps, double[] mean)
    implements Mechanism {
  private static final double ERROR = 1e-12;

  /** With more sweeps than this, the plain kernel does better with {@link ShiftedSolver}. */
  private static final int MOST_SWEEPS = 250;

  /** The mechanism by Gauss–Seidel sweeps; empty if they would converge slowly, or not at all. */
  static Optional<Mechanism> of(SparseRows weights, double a, Supplier<double[]> mean) {
    OptionalInt sweeps = Relaxation.sweepsFor(weights, a, ERROR, MOST_SWEEPS);
    return sweeps.isEmpty()
        ? Optional.empty()
        : Optional.of(new RelaxedMechanism(weights, a, sweeps.getAsInt(), mean.get()));
  }

  public int rows() {
    return weights.size();
  }

  /** The bytes that a block and the mechanism's scratch space take. */
  public long scratchBytes() {
    return Double.BYTES * (2L * Kernel.MOST_LANES * rows() + weights.entries());
  }

  @Override
  public Pass open() {
    Relaxation relaxation = Relaxation.of(weights, a, sweeps);
    double[][] columns = {mean};
    return new Pass() {
      private double[] shocks = new double[0];

      @Override
      public void respond(Kernel kernel, double[] block) {
        shocks = shocks.length == block.length ? shocks : new double[block.length];
        System.arraycopy(block, 0, shocks, 0, block.length);
        relaxation.solve(kernel, shocks, block);
        double[] ones = Vectors.filled(kernel.lanes(), 1);
        for (int from = 0; from < rows(); from += Kernel.TILE) {
          kernel.combine(columns, from, Math.min(rows(), from + Kernel.TILE), ones, block, from);
        }
      }
    };
  }
}
