package dev.spscore.likelihood;

import dev.spscore.model.LeastSquares;
import dev.spscore.numeric.Basis;
import dev.spscore.numeric.Matrices;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Model;
import dev.spscore.support.Lazy;
import dev.spscore.support.Names;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** Fits y = λW₁y + Xβ + v, v = ρW₂v + ε, and the models with only one of the two parameters. */
public final class AutoregressiveModels implements Serializable {
  private static final long serialVersionUID = 1;

  private final Basis basis;
  private final SpatialFilter lagFilter;
  private final SpatialFilter errorFilter;
  private final FilteredGram regressors;
  private final Lazy<SpatialSearch> lagSearch;
  private final Lazy<SpatialSearch> errorSearch;

  AutoregressiveModels(Basis basis, SpatialFilter lagFilter, SpatialFilter errorFilter) {
    this.basis = basis;
    this.lagFilter = lagFilter;
    this.errorFilter = errorFilter;
    regressors = FilteredGram.of(errorFilter.weights(), basis.columns());
    lagSearch = new Lazy<>(() -> new SpatialSearch(lagFilter, lagFilter.searched()));
    errorSearch = new Lazy<>(() -> new SpatialSearch(errorFilter, errorFilter.searched()));
  }

  Basis basis() {
    return basis;
  }

  /** BQ. */
  double[][] filteredBasis(double rho) {
    return regressors.filtered(rho);
  }

  SpatialFilter lagFilter() {
    return lagFilter;
  }

  SpatialFilter errorFilter() {
    return errorFilter;
  }

  ModelFit fit(Model model, double[] y) {
    // β absorbs the parts of y and W₁y along X, so only their residuals enter the search.
    LeastSquares own = LeastSquares.of(basis, y).requireResiduals();
    LeastSquares lagged = LeastSquares.of(basis, lagFilter.weights().times(y));
    FilteredGram gram = regressors.with(own.residuals(), lagged.residuals());
    int copies = lagFilter.copies();
    double rho =
        switch (model) {
          case ERROR ->
              errorSearch.get().maximize(r -> inLag(gram, r).applyAsDouble(0), copies).parameter();
          case SARAR -> errorWithLag(gram);
          default -> 0;
        };
    double lambda =
        model == Model.ERROR ? 0 : lagSearch.get().maximize(inLag(gram, rho), copies).parameter();

    int k = basis.rank();
    double[][] swept = Matrices.partialOut(gram.at(rho), k);
    double[] shift =
        Vectors.plus(
            Matrices.coefficients(swept, k, k), -lambda, Matrices.coefficients(swept, k, k + 1));
    double[] errors = Vectors.plus(own.residuals(), -lambda, lagged.residuals());
    Vectors.addScaled(errors, -1, basis.combine(shift));
    double[] residuals = Vectors.plus(errors, -rho, errorFilter.weights().times(errors));
    double squares = Vectors.squaredNorm(residuals);
    if (squares < 1e-11 * Vectors.squaredNorm(own.residuals())) {
      throw new NumericalFailure(
          "the " + Names.of(model) + " model fits perfectly, so its likelihood has no maximum");
    }
    double[] coordinates =
        Vectors.plus(Vectors.plus(own.coordinates(), -lambda, lagged.coordinates()), 1, shift);
    double logLikelihood =
        ModelFit.concentrated(squares, y.length)
            + logDeterminant(lagFilter, lambda)
            + logDeterminant(errorFilter, rho);
    List<String> boundaries = new ArrayList<>();
    noteBoundary(model, Uncertainty.LAG, lambda, lagFilter, boundaries);
    noteBoundary(model, Uncertainty.ERROR, rho, errorFilter, boundaries);
    return new ModelFit(
        model,
        new ModelFit.Parameters(lambda, rho, 0, 0),
        coordinates,
        squares / y.length,
        logLikelihood,
        residuals,
        boundaries);
  }

  /** The likelihood as a function of λ at that ρ, without its determinants. */
  private DoubleUnaryOperator inLag(FilteredGram gram, double rho) {
    int k = basis.rank();
    double[][] swept = Matrices.partialOut(gram.at(rho), k);
    double own = swept[k][k];
    double cross = swept[k][k + 1];
    double lagged = swept[k + 1][k + 1];
    // The floor makes a perfect fit a peak, which is then reported, instead of a hole.
    return lambda ->
        -0.5
            * basis.rows()
            * Math.log(Math.max(1e-15 * own, own - lambda * (2 * cross - lambda * lagged)));
  }

  // The profile over ρ can have two modes, with λ and ρ roughly swapped. Each is followed.
  private double errorWithLag(FilteredGram gram) {
    int copies = lagFilter.copies();
    SpatialSearch inner = lagSearch.get();
    SpatialSearch outer = errorSearch.get();
    DoubleFunction<SpatialSearch.Mode> roughLag =
        rho -> inner.roughModes(inLag(gram, rho), copies).get(0);
    List<SpatialSearch.Mode> modes = outer.roughModes(rho -> roughLag.apply(rho).value(), copies);
    if (lagFilter.logDeterminant().roughIsExact() && errorFilter.logDeterminant().roughIsExact()) {
      return modes.get(0).parameter();
    }
    return SpatialSearch.highest(
            modes.stream()
                .map(
                    mode ->
                        outer.climb(
                            rho ->
                                inner
                                    .climb(
                                        inLag(gram, rho), copies, roughLag.apply(rho).parameter())
                                    .value(),
                            copies,
                            mode.parameter())))
        .parameter();
  }

  private static double logDeterminant(SpatialFilter filter, double a) {
    return a == 0 ? 0 : filter.copies() * filter.logDeterminant().near(a).applyAsDouble(a);
  }

  private static void noteBoundary(
      Model model, String name, double value, SpatialFilter filter, List<String> notes) {
    if (value != 0 && filter.searched().endsAt(value)) {
      notes.add(ModelFit.boundary(model, name, value, filter.admissible().describe()));
    }
  }
}
