package dev.spscore.statistic;

import dev.spscore.kernel.Fold;
import dev.spscore.model.Design;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the least-squares tests need from X and W. Each piece is made when a test first asks for it,
 * and then shared; a battery keeps only the pieces that its own tests use.
 */
final class DesignMatrices {
  final Basis basis;
  final Periods periods;
  final Weights lagWeights;
  final Weights errorWeights;

  /** The matrices under test: the weights, unless {@link #substituted}. */
  final Operator lag;

  final Operator error;
  final boolean substituted;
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

  final Lazy<Fold> errorFold;
  final Lazy<Fold> lagFold;
  final Lazy<NullLaw> exactMoran = new Lazy<>(() -> ExactMoranLaw.of(this));

  DesignMatrices(Design design) {
    this(
        design.basis(),
        design.periods(),
        design.lagWeights(),
        design.errorWeights(),
        null,
        design::varyingRegressors);
  }

  /** With any operator, if one is given, in the place of both weights. */
  DesignMatrices(
      Basis basis,
      Periods periods,
      Weights lagWeights,
      Weights errorWeights,
      @Nullable Operator substitute,
      Supplier<double[][]> varyingRegressors) {
    this.basis = basis;
    this.periods = periods;
    this.lagWeights = lagWeights;
    this.errorWeights = errorWeights;
    substituted = substitute != null;
    lag = substitute != null ? substitute : lagWeights;
    error = substitute != null ? substitute : errorWeights;
    boolean same = lag == error;
    errorForm = new Lazy<>(() -> new QuadraticForm(error, basis));
    lagForm = same ? errorForm : new Lazy<>(() -> new QuadraticForm(lag, basis));
    componentForm = new Lazy<>(() -> new QuadraticForm(errorWeights.gram(), basis));
    errorTrace = new Lazy<>(error::symmetricTrace);
    lagTrace = same ? errorTrace : new Lazy<>(lag::symmetricTrace);
    errorFold = new Lazy<>(errorWeights::fold);
    lagFold = same ? errorFold : new Lazy<>(lagWeights::fold);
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
    return lag == error ? errorTrace.get() : lagWeights.symmetricTrace(errorWeights);
  }

  /** How the sweep gets u'Wu: through the folded triangle, or for a substitute by a product. */
  Stage product(Lazy<Fold> fold, Term term) {
    return substituted ? Stages.wholeProduct(error, term) : Stages.foldedProduct(fold.get(), term);
  }
}
