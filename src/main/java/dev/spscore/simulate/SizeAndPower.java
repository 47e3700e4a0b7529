package dev.spscore.simulate;

import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.resample.Draws;
import dev.spscore.result.BootstrapPerformance;
import dev.spscore.result.Rate;
import dev.spscore.result.Rejections;
import dev.spscore.result.TestPerformance;
import dev.spscore.statistic.NullLaw;
import dev.spscore.statistic.SpatialTest;
import dev.spscore.support.Lists;
import dev.spscore.support.Numbers;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/** Summarizes one test's columns of an experiment's rows. */
record SizeAndPower(SimulationJob job, double[] rows, NullLaw law, Alternative side) {
  private static final List<Double> LEVELS = List.of(0.1, 0.05, 0.025, 0.01);

  private Draws column(int column) {
    return Draws.column(rows, job.width(), column);
  }

  /**
   * The test's performance. Its statistics under its own null, {@code underNull}, give the critical
   * values for size-adjusted power.
   */
  TestPerformance of(Experiment experiment, SpatialTest test, Draws underNull) {
    Dependence dependence = experiment.scenario().dependence();
    Draws statistics = column(experiment.tests().indexOf(test));
    double[] sorted = statistics.sorted();
    // Tail probabilities are monotone, so a search finds how many lie beyond a level.
    Rejections rejections =
        rejections(
            sorted.length,
            0,
            level -> firstWhere(sorted, value -> law.lower(value) > level),
            level -> sorted.length - firstWhere(sorted, value -> law.upper(value) <= level));
    return new TestPerformance(
        test.id(),
        dependence.equals(dependence.underNullOf(test)),
        statistics.failed(),
        Numbers.ifFinite(statistics.mean()),
        Numbers.ifFinite(statistics.standardDeviation()),
        rejections,
        statistics.criticalValues(),
        sizeAdjusted(sorted, underNull),
        job.nested().stream()
            .filter(nested -> nested.test() == test)
            .map(nested -> bootstrap(nested, experiment.draws()))
            .toList());
  }

  private static int firstWhere(double[] sorted, DoublePredicate holds) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (holds.test(sorted[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private Map<Double, Rate> sizeAdjusted(double[] sorted, Draws underNull) {
    // A critical value that is out of reach is NaN, and nothing lies beyond it.
    DoubleUnaryOperator below =
        level -> firstWhere(sorted, value -> !(value < underNull.criticalValue(level)));
    DoubleUnaryOperator above =
        level ->
            sorted.length - firstWhere(sorted, value -> value > underNull.criticalValue(1 - level));
    return rejections(sorted.length, 1 / (underNull.count() + 1.0), below, above).overall();
  }

  private BootstrapPerformance bootstrap(SimulationJob.Nested nested, int draws) {
    Draws lower = column(nested.column() + SimulationJob.LOWER_TAIL);
    Draws upper = column(nested.column() + SimulationJob.UPPER_TAIL);
    Map<Double, OptionalDouble> means = new LinkedHashMap<>();
    Map<Double, OptionalDouble> deviations = new LinkedHashMap<>();
    for (int level = 0; level < Draws.LEVELS.size(); level++) {
      Draws values = column(nested.column() + SimulationJob.CRITICAL_VALUES + level);
      means.put(Draws.LEVELS.get(level), Numbers.ifFinite(values.mean()));
      deviations.put(Draws.LEVELS.get(level), Numbers.ifFinite(values.standardDeviation()));
    }
    return new BootstrapPerformance(
        nested.scheme(),
        draws,
        upper.failed(),
        (long) Vectors.sum(column(nested.column() + SimulationJob.FAILED_DRAWS).sorted()),
        (int) Vectors.sum(column(nested.column() + SimulationJob.FELL_BACK).sorted()),
        rejections(
            upper.count(),
            1 / (draws + 1.0),
            level -> firstWhere(lower.sorted(), p -> p > level + 1e-12),
            level -> firstWhere(upper.sorted(), p -> p > level + 1e-12)),
        Collections.unmodifiableMap(means),
        Collections.unmodifiableMap(deviations));
  }

  /**
   * The rejection rates, from the counts of one-sided rejections. A level whose tail is below
   * {@code finest} is out of reach, and is left out.
   */
  private Rejections rejections(
      int total, double finest, DoubleUnaryOperator lower, DoubleUnaryOperator upper) {
    DoubleUnaryOperator overall =
        switch (side) {
          case LESS -> lower;
          case GREATER -> upper;
          case TWO_SIDED ->
              level -> lower.applyAsDouble(level / 2) + upper.applyAsDouble(level / 2);
        };
    return new Rejections(
        rates(total, side == Alternative.TWO_SIDED ? 2 * finest : finest, overall),
        law.upperTailOnly() ? Map.of() : rates(total, finest, lower),
        rates(total, finest, upper));
  }

  private static Map<Double, Rate> rates(int total, double finest, DoubleUnaryOperator count) {
    Map<Double, Rate> rates = new LinkedHashMap<>();
    for (double level : Lists.filter(LEVELS, each -> total > 0 && each > finest - 1e-12)) {
      double rate = count.applyAsDouble(level) / total;
      rates.put(level, new Rate(rate, Math.sqrt(rate * (1 - rate) / total)));
    }
    return Collections.unmodifiableMap(rates);
  }
}
