package dev.spscore.statistic;

import dev.spscore.option.Model;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Tests from the regression of u on ξ, the part of its spatial lag that comes from earlier units
 * (Born and Breitung 2009). The outer-product forms hold under heteroskedasticity.
 */
final class RegressionStatistics {
  static final SpatialTest OPG_ERROR =
      ofErrors("opg-error", RegressionStatistics::outerProduct).without(Assumption.EQUAL_VARIANCES);
  static final SpatialTest ERROR = ofErrors("reg-error", RegressionStatistics::slope);
  static final SpatialTest MODIFIED_ERROR =
      SpatialTest.fromSums(
              "reg-error-modified", Question.ERROR, RegressionStatistics::modifiedError)
          .inUnitOrder()
          .against(Model.ERROR);
  static final SpatialTest LAG = ofLag("reg-lag", RegressionStatistics::slope);
  static final SpatialTest OPG_LAG =
      ofLag("opg-lag", RegressionStatistics::outerProduct).without(Assumption.EQUAL_VARIANCES);

  private RegressionStatistics() {}

  private static SpatialTest ofErrors(String id, BiFunction<Term, Double, Statistic.Formula> form) {
    Function<DesignMatrices, Statistic> prepare =
        matrices -> Statistic.of(form.apply(Term.ERROR, matrices.errorTrace()), Term.ERROR);
    return SpatialTest.fromSums(id, Question.ERROR, prepare).inUnitOrder().against(Model.ERROR);
  }

  private static SpatialTest ofLag(String id, BiFunction<Term, Double, Statistic.Formula> form) {
    Term[] terms = {Term.LAG, Term.LAG_MEAN, Term.LAG_REGRESSOR};
    Function<DesignMatrices, Statistic> prepare =
        matrices -> Statistic.of(form.apply(Term.LAG_REGRESSOR, matrices.lagTrace()), terms);
    return SpatialTest.fromSums(id, Question.LAG, prepare).inUnitOrder().against(Model.LAG);
  }

  /** u'ξ/(s‖fold(W)e‖), where e = u − bξ is the residual of u on ξ. */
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

  /** u'ξ/(s‖ξ‖), the t statistic of u on ξ. */
  private static Statistic.Formula slope(Term term, double trace) {
    return s ->
        s.product(term)
            / Math.sqrt(
                unexplained(s, term) * beyondRounding(s.squares(term), trace * s.variance()));
  }

  /** s² = e'e/(n − 1), where e is the residual of u on ξ. */
  private static double unexplained(Sums s, Term term) {
    double explained = s.product(term) * s.product(term) / s.squares(term);
    return Statistic.above(s.residualSquares() - explained, s.residualSquares()) / (s.rows() - 1);
  }

  /** A sum of squares, or NaN when its terms are only rounding error against its expected size. */
  static double beyondRounding(double squares, double expected) {
    return squares > 1e-22 * expected ? squares : Double.NaN;
  }
}
