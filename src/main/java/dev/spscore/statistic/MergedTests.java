package dev.spscore.statistic;

import dev.spscore.kernel.Kernel;
import dev.spscore.model.LeastSquares;
import dev.spscore.support.NumericalFailure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Evaluates tests from sums that were taken shard by shard, and merged. */
public final class MergedTests {
  private final DesignTraces traces;
  private final Map<SpatialTest, Statistic> statistics = new LinkedHashMap<>();

  /**
   * The sums for one response.
   *
   * @param residual the kernel's moments of (u, u)
   * @param lagged u'Wu
   * @param alongMean u'm
   * @param meanSquares m'm
   * @param unitFourths Σt⁴ over the units' totals of the forward deviations
   * @param coordinates Q'y
   */
  public record Moments(
      double[] residual,
      double lagged,
      double alongMean,
      double meanSquares,
      double unitFourths,
      double[] coordinates) {}

  /** For those of the tests that are functions of {@link Moments}. */
  public MergedTests(List<SpatialTest> tests, DesignTraces traces) {
    this.traces = traces;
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

  private boolean needs(Term term) {
    return statistics.values().stream().anyMatch(statistic -> statistic.terms().contains(term));
  }

  /** In the order of {@link #tests}. */
  public List<Observed> evaluate(Moments moments) {
    Sums sums =
        new Sums(
            traces.facts().rowsLeft(), traces.effectsTrace(), moments.coordinates.length, 0, 1);
    System.arraycopy(moments.residual, 0, sums.of(Term.RESIDUAL), 0, Kernel.MOMENTS);
    System.arraycopy(moments.coordinates, 0, sums.coordinates, 0, sums.coordinates.length);
    sums.of(Term.ERROR)[0] = moments.lagged;
    sums.of(Term.LAG)[0] = moments.lagged;
    sums.of(Term.LAG_MEAN)[0] = moments.alongMean;
    sums.of(Term.LAG_MEAN)[1] = moments.meanSquares;
    sums.of(Term.UNIT_TOTALS)[2] = moments.unitFourths;
    return statistics.values().stream()
        .map(
            statistic ->
                sums.fitIsPerfect()
                    ? new Observed(Double.NaN, LeastSquares.PERFECT_FIT)
                    : observed(statistic.value(sums), statistic.whenUndefined()))
        .toList();
  }

  /** For a test that is not among {@link #tests}. */
  public static Observed evaluate(SpatialTest test, RobustScores scores) {
    try {
      return observed(
          ((SpatialTest.FromScores) test.onShards().orElseThrow()).formula().applyAsDouble(scores),
          Statistic.NO_VARIANCE);
    } catch (NumericalFailure failure) {
      return new Observed(Double.NaN, failure.reason());
    }
  }

  private static Observed observed(double value, String whenUndefined) {
    return Double.isFinite(value)
        ? new Observed(value, "")
        : new Observed(Double.NaN, whenUndefined);
  }
}
