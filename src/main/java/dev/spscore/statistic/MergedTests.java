package dev.spscore.statistic;

import dev.spscore.engine.Field;
import dev.spscore.engine.Later;
import dev.spscore.kernel.Kernel;
import dev.spscore.model.FittedRows;
import dev.spscore.model.LeastSquares;
import dev.spscore.model.Periods;
import dev.spscore.numeric.Vectors;
import dev.spscore.statistic.traces.DesignTraces;
import dev.spscore.statistic.traces.RobustScores;
import dev.spscore.support.Lists;
import dev.spscore.support.NumericalFailure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Evaluates tests from sums that were taken block by block, and merged. */
public final class MergedTests implements Serializable {
  private final int rowsLeft;
  private final double effectsTrace;
  private final Map<SpatialTest, Statistic> statistics = new LinkedHashMap<>();

  /**
   * The sums for one response.
   *
   * @param unitFourths Σt⁴ over the units' totals of the forward deviations
   * @param coordinates Q'y
   */
  public record Moments(
      FittedRows.ResidualSums residual,
      FittedRows.LagSums lag,
      double unitFourths,
      double[] coordinates) {
    /** The sums for the observed data. */
    public static Later<Moments> of(FittedRows rows) {
      return of(rows, rows.lagSums());
    }

    /** The sums for any fit, given the sums of its m = MWŷ. */
    public static Later<Moments> of(FittedRows rows, Later<FittedRows.LagSums> lag) {
      Field u = rows.residuals();
      double[] factors = Periods.totalOfDeviations(rows.facts().periods());
      Field squares =
          new Field(
                  block ->
                      Arrays.copyOf(
                          block.byUnit(
                              Vectors.product(Vectors.pick(factors, block.periods()), u.on(block))),
                          block.rows()))
              .squared();
      Later<Double> unitFourths =
          rows.facts().forward() ? rows.blocks().dot(squares, squares) : Later.of(0.0);

      return rows.sums()
          .then(
              residual ->
                  lag.and(
                      unitFourths,
                      (own, fourths) ->
                          new Moments(residual, own, fourths, rows.response().coordinates())));
    }
  }

  /** Prepares each of the given tests that is a function of {@link Moments}. */
  public MergedTests(List<SpatialTest> tests, DesignTraces traces) {
    rowsLeft = traces.facts().rowsLeft();
    effectsTrace = traces.effectsTrace();
    for (SpatialTest test : tests) {
      if (test.onShards().orElseThrow() instanceof SpatialTest.FromTraces code) {
        statistics.put(test, code.prepare().apply(traces));
      }
    }
  }

  public List<SpatialTest> tests() {
    return List.copyOf(statistics.keySet());
  }

  public boolean needsLagMean() {
    return needs(Term.LAG_MEAN);
  }

  public boolean needsUnitTotals() {
    return needs(Term.UNIT_TOTALS);
  }

  /** Whether any test reads more of a response than u'u, u'Wu, u'm and m'm. */
  public boolean needsHigherMoments() {
    return !statistics.values().stream().allMatch(Statistic::quadratic);
  }

  private boolean needs(Term term) {
    return statistics.values().stream().anyMatch(statistic -> statistic.terms().contains(term));
  }

  /** The statistics, in the order of {@link #tests}. */
  public List<Observed> evaluate(Moments moments) {
    Sums sums = new Sums(rowsLeft, effectsTrace, moments.coordinates.length, 0, 1);
    FittedRows.ResidualSums u = moments.residual;
    System.arraycopy(
        new double[] {u.squares(), u.squares(), u.fourths(), u.cubes()},
        0,
        sums.of(Term.RESIDUAL),
        0,
        Kernel.MOMENTS);
    System.arraycopy(moments.coordinates, 0, sums.coordinates, 0, sums.coordinates.length);
    sums.of(Term.ERROR)[0] = u.lagged();
    sums.of(Term.LAG)[0] = u.lagged();
    sums.of(Term.LAG_MEAN)[0] = moments.lag.alongResiduals();
    sums.of(Term.LAG_MEAN)[1] = moments.lag.squares();
    sums.of(Term.UNIT_TOTALS)[2] = moments.unitFourths;
    return Lists.map(
        statistics.values(),
        statistic ->
            sums.fitIsPerfect()
                ? new Observed(Double.NaN, LeastSquares.PERFECT_FIT)
                : Observed.of(statistic.value(sums), statistic.whenUndefined()));
  }

  /** Evaluates a het- test from its scores. Such tests are not among {@link #tests}. */
  public static Observed evaluate(SpatialTest test, RobustScores scores) {
    try {
      return Observed.of(
          ((SpatialTest.FromScores) test.onShards().orElseThrow()).formula().applyAsDouble(scores),
          Statistic.NO_VARIANCE);
    } catch (NumericalFailure failure) {
      return new Observed(Double.NaN, failure.reason());
    }
  }
}
