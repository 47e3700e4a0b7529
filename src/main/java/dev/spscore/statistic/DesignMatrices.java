package dev.spscore.statistic;

import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * What the least-squares tests need from X and W. Each piece is made when a test first asks for it,
 * and then shared; a battery keeps only the pieces that its own tests use.
 */
final class DesignMatrices {
  final Basis basis;
  final Periods periods;
  final Operator lag;
  final Operator error;
  final Lazy<QuadraticForm> errorForm;
  final Lazy<QuadraticForm> lagForm;
  final Lazy<QuadraticForm> componentForm;

  /** T₂₂. */
  final Lazy<Double> errorTrace;

  /** T₁₁. */
  final Lazy<Double> lagTrace;

  /** MW₁Q, so that m is this times Q'y. */
  final Lazy<double[][]> lagMeanBasis;

  /** An orthonormal basis of MZ, where Z is W₁ times the varying regressors. */
  final Lazy<double[][]> durbinBasis;

  final Lazy<SpatialProduct> errorProduct;
  final Lazy<SpatialProduct> lagProduct;

  DesignMatrices(Design design) {
    this(
        design.basis(),
        design.periods(),
        design.lagWeights(),
        design.errorWeights(),
        design::varyingRegressors);
  }

  DesignMatrices(
      Basis basis,
      Periods periods,
      Operator lag,
      Operator error,
      Supplier<double[][]> varyingRegressors) {
    this.basis = basis;
    this.periods = periods;
    this.lag = lag;
    this.error = error;
    boolean same = lag == error;
    errorForm = new Lazy<>(() -> new QuadraticForm(error, basis));
    lagForm = same ? errorForm : new Lazy<>(() -> new QuadraticForm(lag, basis));
    componentForm = new Lazy<>(() -> new QuadraticForm(((Weights) error).gram(), basis));
    errorTrace = new Lazy<>(error::symmetricTrace);
    lagTrace = same ? errorTrace : new Lazy<>(lag::symmetricTrace);
    errorProduct = new Lazy<>(() -> SpatialProduct.of(error));
    lagProduct = same ? errorProduct : new Lazy<>(() -> SpatialProduct.of(lag));
    lagMeanBasis = new Lazy<>(() -> Vectors.map(lagForm.get().laggedBasis(), basis::residual));
    durbinBasis =
        new Lazy<>(
            () -> {
              double[][] all =
                  basis.extendedBy(Vectors.map(varyingRegressors.get(), lag::times)).columns();
              return Arrays.copyOfRange(all, basis.rank(), all.length);
            });
  }

  /** T₁₂. */
  double crossTrace() {
    return lag == error ? errorTrace.get() : ((Weights) lag).symmetricTrace((Weights) error);
  }
}
