package dev.spscore.statistic;

import dev.spscore.option.Model;
import dev.spscore.statistic.traces.ComponentTraces;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.FormTraces;

/**
 * LM tests recentred and rescaled by their exact moments, which hold for any number of neighbours
 * and without normality (Baltagi and Yang 2012, 5, 7 and 17; Yang, 5.17 and 5.24).
 */
final class StandardizedStatistics {
  static final SpatialTest ERROR =
      SpatialTest.fromTraces("slm-error", Question.ERROR, StandardizedStatistics::error)
          .trusted(SpatialTest.Trust.STANDARDIZED)
          .without(Assumption.CENTRED)
          .against(Model.ERROR)
          .filterable();
  static final SpatialTest OPG_ERROR =
      SpatialTest.fromSums("slm-opg-error", Question.ERROR, StandardizedStatistics::outerProduct)
          .trusted(SpatialTest.Trust.STANDARDIZED_OUTER_PRODUCT)
          .inUnitOrder()
          .without(Assumption.CENTRED, Assumption.EQUAL_VARIANCES)
          .against(Model.ERROR);
  static final SpatialTest LAG =
      SpatialTest.fromTraces("slm-lag", Question.LAG, StandardizedStatistics::lag)
          .trusted(SpatialTest.Trust.STANDARDIZED)
          .without(Assumption.CENTRED)
          .against(Model.LAG)
          .filterable();
  static final SpatialTest COMPONENTS =
      SpatialTest.fromSums("slm-sec", Question.COMPONENTS, StandardizedStatistics::components)
          .trusted(SpatialTest.Trust.STANDARDIZED)
          .without(Assumption.CENTRED)
          .upperTail()
          .against(Model.SEC);

  private StandardizedStatistics() {}

  static Statistic error(DesignTraces traces) {
    return quadratic(traces.errorForm(), traces.diagonalSquares(false), Term.ERROR);
  }

  static Statistic components(DesignMatrices matrices) {
    ComponentTraces form = matrices.componentForm.get();
    return quadratic(form, form.diagonalSquares(), Term.COMPONENTS);
  }

  private static Statistic quadratic(FormTraces form, double diagonalSquares, Term term) {
    return Statistic.of(
        standardized(form, term, variance(form, diagonalSquares, Sums::kurtosis)), term);
  }

  /** V = κΣaᵢᵢ² + t(A,A), the variance of u'Au/σ². */
  static Statistic.Formula variance(
      FormTraces form, double diagonalSquares, Statistic.Formula kurtosis) {
    double trace = form.centredTrace();
    return s -> Statistic.above(kurtosis.of(s) * diagonalSquares + trace, trace);
  }

  /** u'Au/(σ²√V). */
  static Statistic.Formula standardized(FormTraces form, Term term, Statistic.Formula variance) {
    double mean = form.mean();
    return s ->
        (s.product(term) - mean * s.residualSquares()) / (s.variance() * Math.sqrt(variance.of(s)));
  }

  /** u'Au/√Σuᵢ²(ζᵢ² + aᵢᵢ²uᵢ²), with ζ = fold(A)u. */
  static Statistic outerProduct(DesignMatrices matrices) {
    double mean = matrices.errorForm.get().mean();
    double trace = matrices.errorForm.get().centredTrace();
    Statistic.Formula formula =
        s -> {
          double variance =
              s.squaredProducts(Term.CENTRED) + s.squaredProducts(Term.CENTRED_DIAGONAL);
          return (s.product(Term.ERROR) - mean * s.residualSquares())
              / Math.sqrt(
                  RegressionStatistics.beyondRounding(
                      variance, trace * s.variance() * s.variance()));
        };
    return Statistic.of(formula, Term.ERROR, Term.CENTRED, Term.CENTRED_DIAGONAL);
  }

  /** y'Dy/(σ²√(m'm/σ² + t(D,D) + κd'd + 2γm'd/σ)), with D = M(W − E·I) and its diagonal d. */
  static Statistic lag(DesignTraces traces) {
    FormTraces form = traces.lagForm();
    DesignTraces.OneSided oneSided = traces.oneSided();
    double mean = form.mean();
    double trace = form.widenedTrace(oneSided.extraTrace());
    double size = form.operatorTrace();
    double dd = oneSided.diagonalSquares();
    double[] alongD = oneSided.alongLagMean();
    Statistic.Formula formula =
        s -> {
          double variance =
              ScoreStatistics.lagInformation(s, trace)
                  + s.kurtosis() * dd
                  + 2 * s.skewness() * s.fittedAlong(alongD) / Math.sqrt(s.variance());
          return (ScoreStatistics.lagScore(s) - mean * s.rows())
              / Math.sqrt(Statistic.above(variance, size));
        };
    return Statistic.of(formula, Term.LAG, Term.LAG_MEAN);
  }
}
