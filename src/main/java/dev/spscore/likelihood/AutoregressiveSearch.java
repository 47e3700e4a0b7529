package dev.spscore.likelihood;

import dev.spscore.absorb.FixedEffects;
import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Maximizes the likelihood of y = λW₁y + Xβ + v, v = ρW₂v + ε, or of a model with only one of the
 * two parameters.
 */
final class AutoregressiveSearch implements Estimator {
  final Basis basis;

  /** n, less the number of absorbed effects. */
  final int rows;

  final AutoregressiveFilter lagFilter;
  final AutoregressiveFilter errorFilter;
  final FilteredGram regressors;

  /**
   * The columns of Q in which least squares and the error model can differ, from {@link
   * Hausman#comparable}.
   */
  final Lazy<int[]> comparable = new Lazy<>(() -> Hausman.comparable(this));

  private final Lazy<SpatialSearch> lagSearch;
  private final Lazy<SpatialSearch> errorSearch;

  static AutoregressiveSearch of(Models models) {
    return models.prepared(AutoregressiveSearch.class, AutoregressiveSearch::prepare);
  }

  private static AutoregressiveSearch prepare(Models models) {
    FixedEffects effects = models.residualMaker().effects();
    AutoregressiveFilter error = AbsorbedFilter.of(models.errorFilter(), effects, models.periods());
    AutoregressiveFilter lag =
        models.lagFilter().equals(models.errorFilter())
            ? error
            : AbsorbedFilter.of(models.lagFilter(), effects, models.periods());
    return new AutoregressiveSearch(models.basis(), effects.rowsLeft(), lag, error);
  }

  AutoregressiveSearch(
      Basis basis, int rows, AutoregressiveFilter lagFilter, AutoregressiveFilter errorFilter) {
    this.basis = basis;
    this.rows = rows;
    this.lagFilter = lagFilter;
    this.errorFilter = errorFilter;
    regressors = FilteredGram.of(errorFilter.operator(), basis.columns());
    lagSearch = new Lazy<>(() -> new SpatialSearch(lagFilter, lagFilter.searched()));
    errorSearch = new Lazy<>(() -> new SpatialSearch(errorFilter, errorFilter.searched()));
  }

  @Override
  public Uncertainty uncertainty(ModelFit fit) {
    return new Information(this).uncertainty(fit);
  }

  @Override
  public List<Determinant> determinants(ModelFit fit) {
    return Lists.map(
        fit.parameters().entrySet(),
        each ->
            Determinant.of(
                each.getKey(),
                each.getKey().equals(Uncertainty.LAG) ? lagFilter : errorFilter,
                each.getValue()));
  }

  @Override
  public ModelFit fit(Model model, Fits fits) {
    return fit(model, fits.within());
  }

  ModelFit fit(Model model, double[] y) {
    // β absorbs the parts of y and W₁y along X, so only their residuals enter the search.
    LeastSquares own = LeastSquares.of(basis, y).requireResiduals();
    double[] u = own.residuals();

    int k = basis.rank();
    double lambda = 0;
    double rho = 0;
    boolean metLowerEnd = false;
    double[] coordinates = own.coordinates();
    double[] residuals = u;
    if (model.hasLag()) {
      LeastSquares lagged = LeastSquares.of(basis, lagFilter.operator().times(y));
      double[] v = lagged.residuals();
      DoubleUnaryOperator rest;
      if (model.hasSharedErrors()) {
        FilteredGram gram = regressors.with(u, v);
        List<SpatialSearch.Mode> modes = errorWithLag(gram);
        rho = SpatialSearch.highest(modes);
        metLowerEnd = modes.stream().anyMatch(mode -> metLowerEnd(gram, mode.parameter()));
        rest = inLag(gram, rho);
      } else {
        rest = inLag(Vectors.squaredNorm(u), Vectors.dot(u, v), Vectors.squaredNorm(v));
      }
      lambda = lagSearch.get().maximize(rest);
      coordinates = Vectors.plus(coordinates, -lambda, lagged.coordinates());
      residuals = Vectors.plus(u, -lambda, v);
    }
    if (model.hasSharedErrors()) {
      FilteredGram gram = regressors.with(residuals);
      if (!model.hasLag()) {
        DoubleUnaryOperator rest = r -> concentrated(Matrices.partialOut(gram.at(r), k)[k][k]);
        rho = errorSearch.get().maximize(rest);
      }
      double[] shift = Matrices.coefficients(Matrices.partialOut(gram.at(rho), k), k, k);
      double[] errors = Vectors.plus(residuals, -1, basis.combine(shift));
      coordinates = Vectors.plus(coordinates, 1, shift);
      residuals = errorFilter.operator().filter(rho, errors);
    }
    double squares = Vectors.squaredNorm(residuals);
    if (squares < 1e-11 * Vectors.squaredNorm(own.residuals())) {
      throw new NumericalFailure(
          "the "
              + Names.of(model)
              + " model can fit perfectly, as when the regressors include a dummy for each group, so its likelihood has no maximum");
    }
    double logLikelihood =
        ModelFit.concentrated(squares, rows)
            + lagFilter.copies() * lagFilter.logDeterminant(lambda)
            + errorFilter.copies() * errorFilter.logDeterminant(rho);
    List<String> boundaries = new ArrayList<>();
    noteBoundary(model, Uncertainty.LAG, lambda, lagFilter, boundaries);
    noteBoundary(model, Uncertainty.ERROR, rho, errorFilter, boundaries);
    return new ModelFit(
        model,
        Map.of(Uncertainty.LAG, lambda, Uncertainty.ERROR, rho),
        coordinates,
        squares / rows,
        logLikelihood,
        residuals,
        boundaries,
        metLowerEnd
            || (lambda < 0 && lagFilter.searched().startsAt(lambda))
            || (rho < 0 && errorFilter.searched().startsAt(rho)));
  }

  /**
   * The profile likelihood in the lag if {@code lag}, and otherwise in the error parameter, by the
   * rough log-determinants.
   */
  Profile profile(Model model, boolean lag, double[] y) {
    FilteredGram gram =
        regressors.with(basis.residual(y), basis.residual(lagFilter.operator().times(y)));
    AutoregressiveFilter filter = lag ? lagFilter : errorFilter;
    Map<Double, DoubleUnaryOperator> atError = new HashMap<>();
    DoubleBinaryOperator rest =
        (own, other) ->
            atError
                .computeIfAbsent(lag ? other : own, rho -> inLag(gram, rho))
                .applyAsDouble(lag ? own : other);
    SpatialSearch inner = (lag ? errorSearch : lagSearch).get();
    DoubleUnaryOperator highest =
        model.parameters().size() == 1
            ? own -> rest.applyAsDouble(own, 0)
            : own -> inner.roughModes(other -> rest.applyAsDouble(own, other)).get(0).value();
    return new Profile(
        filter,
        own -> highest.applyAsDouble(own) + filter.copies() * filter.logDeterminant().rough(own));
  }

  /** The log-likelihood as a function of λ at the given ρ, without its determinants. */
  private DoubleUnaryOperator inLag(FilteredGram gram, double rho) {
    int k = basis.rank();
    double[][] swept = Matrices.partialOut(gram.at(rho), k);
    return inLag(swept[k][k], swept[k][k + 1], swept[k + 1][k + 1]);
  }

  /**
   * The log-likelihood as a function of λ without its determinants, from the cross-products of the
   * residuals of y and of W₁y.
   */
  private DoubleUnaryOperator inLag(double own, double cross, double lagged) {
    // The floor makes a perfect fit a peak, which is then reported, instead of a hole.
    return lambda ->
        concentrated(Math.max(1e-15 * own, own - lambda * (2 * cross - lambda * lagged)));
  }

  private double concentrated(double squares) {
    return -0.5 * rows * Math.log(squares);
  }

  private boolean metLowerEnd(FilteredGram gram, double rho) {
    double lambda = lagSearch.get().roughModes(inLag(gram, rho)).get(0).parameter();
    return errorFilter.searched().startsAt(rho) || lagFilter.searched().startsAt(lambda);
  }

  // The profile over ρ can have two modes, with λ and ρ roughly swapped. Each is followed.
  private List<SpatialSearch.Mode> errorWithLag(FilteredGram gram) {

    SpatialSearch inner = lagSearch.get();
    SpatialSearch outer = errorSearch.get();
    DoubleFunction<SpatialSearch.Mode> roughLag = rho -> inner.roughModes(inLag(gram, rho)).get(0);
    List<SpatialSearch.Mode> modes = outer.roughModes(rho -> roughLag.apply(rho).value());
    if (lagFilter.logDeterminant().roughIsExact() && errorFilter.logDeterminant().roughIsExact()) {
      return modes;
    }
    DoubleUnaryOperator profile =
        rho -> inner.climb(inLag(gram, rho), roughLag.apply(rho).parameter()).value();
    return Lists.map(modes, mode -> outer.climb(profile, mode.parameter()));
  }

  private static void noteBoundary(
      Model model, String name, double value, AutoregressiveFilter filter, List<String> notes) {
    if (value != 0 && filter.searched().endsAt(value)) {
      notes.add(ModelFit.boundary(model, name, value, filter.admissible().describe()));
    }
  }
}
