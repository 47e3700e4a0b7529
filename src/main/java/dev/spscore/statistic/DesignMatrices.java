package dev.spscore.statistic;

import dev.spscore.absorb.FixedEffects;
import dev.spscore.absorb.LevelProjection;
import dev.spscore.absorb.ProjectedWeights;
import dev.spscore.absorb.ResidualMaker;
import dev.spscore.kernel.Fold;
import dev.spscore.likelihood.Models;
import dev.spscore.model.Design;
import dev.spscore.model.DesignFacts;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Operator;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.ComponentTraces;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.QuadraticForm;
import dev.spscore.support.Lazy;
import dev.spscore.weights.Weights;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the least-squares tests need from X and W. Each piece is made when a test first asks for it,
 * and then shared; a battery keeps only the pieces that its own tests use.
 */
final class DesignMatrices implements DesignTraces {
  final Design design;
  final ResidualMaker maker;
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
  final Lazy<ComponentTraces> componentForm;

  /**
   * NWN, where N removes the large sets of absorbed effects. A design with such effects has only
   * one W.
   */
  final Lazy<ProjectedWeights> projected;

  /** The quadratic form in W°, which is M_D W M_D after centring. */
  final Lazy<QuadraticForm> effectsForm;

  /** Whether W₁ keeps the effects that N removes, so that they add nothing to m. */
  final Lazy<Boolean> keepsLevels;

  /** T₂₂ = t(W₂,W₂), with W° for W₂ where effects are absorbed. */
  final Lazy<Double> errorTrace;

  /** T₁₁ = t(W₁,W₁). */
  final Lazy<Double> lagTrace;

  /** MW₁Q, which gives m = MW₁ŷ when multiplied by Q'y. */
  final Lazy<double[][]> lagMeanBasis;

  /** An orthonormal basis of MZ, where Z is W₁ times the varying regressors. */
  final Lazy<double[][]> durbinBasis;

  final Lazy<Models> models;
  final Lazy<Fold> errorFold;
  final Lazy<Fold> lagFold;
  final Lazy<UnequalVarianceStatistics> unequalVariances =
      new Lazy<>(() -> new UnequalVarianceStatistics(this));
  final Lazy<NullLaw> exactMoran = new Lazy<>(() -> ExactMoranLaw.of(this));

  DesignMatrices(Design design) {
    this(design, design.residualMaker(), null);
  }

  /**
   * Uses the given residual maker for the regressors, and the substitute, if any, in the place of
   * both W₁ and W₂.
   */
  DesignMatrices(Design design, ResidualMaker maker, @Nullable Operator substitute) {
    this.design = design;
    this.maker = maker;
    models = new Lazy<>(() -> new Models(design));
    basis = maker.regressors();
    periods = design.periods();
    lagWeights = design.lagWeights();
    errorWeights = design.errorWeights();
    substituted = substitute != null;
    lag = substitute != null ? substitute : lagWeights;
    error = substitute != null ? substitute : errorWeights;
    boolean same = lag == error;
    LevelProjection levels = maker.effects().levels();
    boolean absorbs = design.absorbs();
    projected = new Lazy<>(() -> levels.project(errorWeights));
    effectsForm =
        new Lazy<>(
            () ->
                new QuadraticForm(projected.get(), maker.effects().smallSets().columns(), levels));
    keepsLevels =
        new Lazy<>(
            () ->
                !absorbs
                    || new FixedEffects(levels, Basis.empty(basis.rows())).areKeptBy(lagWeights));
    errorForm =
        new Lazy<>(
            () ->
                absorbs
                    ? new QuadraticForm(projected.get(), maker.columns(), levels)
                    : new QuadraticForm(error, basis));
    lagForm = same ? errorForm : new Lazy<>(() -> new QuadraticForm(lag, basis));
    componentForm =
        new Lazy<>(() -> ComponentTraces.of(new QuadraticForm(errorWeights.gram(), basis)));
    errorTrace =
        new Lazy<>(() -> absorbs ? effectsForm.get().centredTrace() : error.symmetricTrace());
    lagTrace = same ? errorTrace : new Lazy<>(lag::symmetricTrace);
    errorFold = new Lazy<>(errorWeights::fold);
    lagFold = same ? errorFold : new Lazy<>(lagWeights::fold);
    lagMeanBasis =
        new Lazy<>(
            () ->
                absorbs
                    ? Vectors.map(maker.columns(), q -> maker.residual(lag.times(q)))
                    : Vectors.map(lagForm.get().laggedBasis(), basis::residual));
    durbinBasis =
        new Lazy<>(
            () -> {
              double[][] all =
                  basis.extendedBy(Vectors.map(design.varyingRegressors(), lag::times)).columns();
              return Arrays.copyOfRange(all, basis.rank(), all.length);
            });
  }

  @Override
  public DesignFacts facts() {
    return design.facts();
  }

  @Override
  public QuadraticForm errorForm() {
    return errorForm.get();
  }

  @Override
  public QuadraticForm lagForm() {
    return lagForm.get();
  }

  @Override
  public double errorTrace() {
    return errorTrace.get();
  }

  @Override
  public double lagTrace() {
    return lagTrace.get();
  }

  @Override
  public double meanRowSum() {
    return Vectors.mean(errorWeights.rowSums());
  }

  @Override
  public double diagonalSquares(boolean ofLag) {
    QuadraticForm form = ofLag ? lagForm() : errorForm();
    if (!design.usesForwardDeviations()) {
      return Math.max(0, Vectors.squaredNorm(form.diagonal()) - probeError().diagonalSquares());
    }
    double kept = 1 - 1.0 / periods.count();
    return Vectors.squaredNorm(
        form.diagonalUnder(
            periods::restore,
            periods.rows(),
            i -> kept * (form.operatorDiagonal()[i % periods.units()] - form.mean())));
  }

  @Override
  public OneSided oneSided() {
    double[] d = lagForm().oneSidedDiagonal();
    return new OneSided(
        lagForm().oneSidedExtra(), Vectors.squaredNorm(d), Vectors.dots(lagMeanBasis.get(), d));
  }

  @Override
  public Averaging averaging() {
    return Averaging.of(maker.effects().diagonal(), maker.rows());
  }

  @Override
  public double componentsShift() {
    ComponentTraces form = componentForm.get();
    double trace = form.trace();
    return (design.rows() * form.mean() - trace)
        / Math.sqrt(form.operatorTrace() - 2 * trace * trace / design.rows());
  }

  @Override
  public double effectsTrace() {
    return design.absorbs() ? effectsForm.get().mean() * effectsForm.get().freedom() : 0;
  }

  /** The error that estimating traces by probes leaves in the statistics. */
  ProjectedWeights.ProbeError probeError() {
    return maker.effects().isExact() ? ProjectedWeights.EXACT : projected.get().error();
  }

  @Override
  public double crossTrace() {
    return lag == error ? errorTrace.get() : lagWeights.symmetricTrace(errorWeights);
  }

  /** How the sweep gets u'Wu: through the folded triangle, or for a substitute by a product. */
  Stage product(Lazy<Fold> fold, Term term) {
    return substituted
        ? Stages.wholeProduct(error, term).reaching(Stage.ALL_ROWS)
        : Stages.foldedProduct(fold.get(), term).reaching(fold.get().reach());
  }
}
