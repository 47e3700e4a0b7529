package dev.spscore.statistic;

import dev.spscore.option.Model;

/**
 * Tests from the regression of u on ξ, the part of its spatial lag that comes from earlier units
 * (Born and Breitung 2009). The outer-product forms hold under heteroskedasticity.
 */
final class RegressionStatistics {
  static final SpatialTest OPG_ERROR =
      SpatialTest.fromSums("opg-error", Question.ERROR, RegressionStatistics::outerProductError)
          .inUnitOrder()
          .without(Assumption.EQUAL_VARIANCES)
          .against(Model.ERROR);
  static final SpatialTest ERROR =
      SpatialTest.fromSums("reg-error", Question.ERROR, RegressionStatistics::error)
          .inUnitOrder()
          .against(Model.ERROR);
  static final SpatialTest MODIFIED_ERROR =
      SpatialTest.fromSums(
              "reg-error-modified", Question.ERROR, RegressionStatistics::modifiedError)
          .inUnitOrder()
          .against(Model.ERROR);
  static final SpatialTest LAG =
      SpatialTest.fromSums("reg-lag", Question.LAG, RegressionStatistics::lag)
          .inUnitOrder()
          .against(Model.LAG);
  static final SpatialTest OPG_LAG =
      SpatialTest.fromSums("opg-lag", Question.LAG, RegressionStatistics::outerProductLag)
          .inUnitOrder()
          .without(Assumption.EQUAL_VARIANCES)
          .against(Model.LAG);

  private static final Term[] LAG_TERMS = {Term.LAG, Term.LAG_MEAN, Term.LAG_REGRESSOR};

  private RegressionStatistics() {}

  static Statistic outerProductError(DesignMatrices matrices) {
    return Statistic.of(outerProduct(Term.ERROR, matrices.errorTrace.get()), Term.ERROR);
  }

  static Statistic outerProductLag(DesignMatrices matrices) {
    return Statistic.of(outerProduct(Term.LAG_REGRESSOR, matrices.lagTrace.get()), LAG_TERMS);
  }

  static Statistic error(DesignMatrices matrices) {
    return Statistic.of(slope(Term.ERROR, matrices.errorTrace.get()), Term.ERROR);
  }

  static Statistic lag(DesignMatrices matrices) {
    return Statistic.of(slope(Term.LAG_REGRESSOR, matrices.lagTrace.get()), LAG_TERMS);
  }

  /** u'ξ/(s‖fold(W)e‖), where e = u − bξ. */
  static Statistic modifiedError(DesignMatrices matrices) {
    double trace = matrices.errorTrace.get();
    Statistic.Formula formula =
        s -> {
          double squares = beyondRounding(s.squares(Term.ERROR), trace * s.variance());
          double b = s.product(Term.ERROR) / squares;
          double folded =
              squares - 2 * b * s.product(Term.ERROR_TWICE) + b * b * s.squares(Term.ERROR_TWICE);
          return s.product(Term.ERROR)
              / Math.sqrt(unexplained(s, Term.ERROR) * Statistic.above(folded, squares));
        };
    return Statistic.of(formula, Term.ERROR, Term.ERROR_TWICE);
  }

  /** u'ξ/√Σuᵢ²ξᵢ². */
  private static Statistic.Formula outerProduct(Term term, double trace) {
    return s ->
        s.product(term)
            / Math.sqrt(
                beyondRounding(s.squaredProducts(term), trace * s.variance() * s.variance()));
  }

  /** u'ξ/(s‖ξ‖). */
  private static Statistic.Formula slope(Term term, double trace) {
    return s ->
        s.product(term)
            / Math.sqrt(
                unexplained(s, term) * beyondRounding(s.squares(term), trace * s.variance()));
  }

  /** s² = e'e/(n − 1). */
  private static double unexplained(Sums s, Term term) {
    double explained = s.product(term) * s.product(term) / s.squares(term);
    return Statistic.above(s.residualSquares() - explained, s.residualSquares()) / (s.rows() - 1);
  }

  /** A sum of squares, or NaN when its terms are only rounding error against its expected size. */
  static double beyondRounding(double squares, double expected) {
    return squares > 1e-22 * expected ? squares : Double.NaN;
  }
}
