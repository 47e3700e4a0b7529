package dev.spscore.likelihood;

import dev.spscore.numeric.SparsePencil;
import dev.spscore.weights.SparseWeights;
import dev.spscore.weights.Spectrum;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The matrix τR + P that ties unit effects to remainders in the generalized panel model, where τ =
 * Tφ for T periods and the variance ratio φ, P = A'A with A = I − ρ₁W, and R = B'B with B = I −
 * ρ₂W. The unit means have covariance V = τP⁻¹ + R⁻¹, and V⁻¹ = R(τR + P)⁻¹P, so no dense inverse
 * is needed.
 */
public sealed interface Coupling extends Serializable {
  /** The most multiplications in one factorization; a fit needs a few hundred of them. */
  double MOST_WORK = 3e9;

  /**
   * With more units, other determinants may be approximate, and would not cancel against this
   * matrix's exact one.
   */
  int MOST_SPARSE_UNITS = SparseRange.SLOWLY_FACTORED_UNITS - 1;

  /** A solver with scratch space for one thread. */
  Solver newSolver();

  /** The multiplications in one factorization. */
  double work();

  /** Holds τR + P at one point (τ, ρ₁, ρ₂) at a time. */
  interface Solver {
    /**
     * Factors the matrix at the given point. Results for earlier points can then no longer solve.
     */
    SparsePencil.Factored at(double tau, double rho1, double rho2);
  }

  /** The coupling for listed links; empty when its factorization is out of reach. */
  static Optional<Coupling> factored(SparseWeights sparse) {
    return sparse.size() > MOST_SPARSE_UNITS
        ? Optional.empty()
        : SparsePencil.ofSquares(sparse.rows(), sparse.transposed())
            .filter(pencil -> pencil.work() <= MOST_WORK)
            .map(Cholesky::new);
  }

  /** The coupling in closed form, as a function of W's eigenvalues. */
  record ClosedForm(Spectrum spectrum, int units) implements Coupling {
    @Override
    public double work() {
      return 10.0 * units;
    }

    @Override
    public Solver newSolver() {
      return (tau, rho1, rho2) -> {
        DoubleUnaryOperator eigenvalue =
            w -> tau * (1 - rho2 * w) * (1 - rho2 * w) + (1 - rho1 * w) * (1 - rho1 * w);
        return new SparsePencil.Factored(
            spectrum.traceOf(eigenvalue.andThen(Math::log)),
            b -> spectrum.apply(eigenvalue.andThen(value -> 1 / value), b));
      };
    }
  }

  /** The coupling by a sparse Cholesky factorization. */
  record Cholesky(SparsePencil pencil) implements Coupling {
    @Override
    public double work() {
      return pencil.work();
    }

    @Override
    public Solver newSolver() {
      SparsePencil.Factorization factorization = pencil.newFactorization();
      return (tau, rho1, rho2) ->
          new SparsePencil.Factored(
              factorization.factor(tau + 1, -tau * rho2 - rho1, tau * rho2 * rho2 + rho1 * rho1),
              factorization::solve);
    }
  }
}
