package dev.spscore.report;

import dev.spscore.numeric.Vectors;
import dev.spscore.result.BootstrapPerformance;
import dev.spscore.result.CellResult;
import dev.spscore.result.Rate;
import dev.spscore.result.TestPerformance;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/** A study's size plots and power curves, at the 5% level. */
record StudyCharts(List<CellResult> cells, StudyAxes axes) {
  private static final double LEVEL = 0.05;
  private static final List<String> PARAMETERS =
      List.of("error", "lag", "variance_ratio", "effect_error", "shock", "context");

  /** Each test's rejection rates where its null holds: against n, or side by side for one cell. */
  List<Chart> size() {
    List<CellResult> nulls =
        Lists.filter(cells, cell -> cell.tests().stream().anyMatch(TestPerformance::nullHolds));
    return Lists.map(
        axes.apartFrom(nulls, List.of("n")).entrySet(),
        group -> chart(group.getKey(), group.getValue(), "n", false));
  }

  /** Size-adjusted power against the first parameter that varies, with the others held fixed. */
  List<Chart> power() {
    List<Chart> charts = new ArrayList<>();

    for (List<CellResult> table : axes.tables().values()) {
      String parameter =
          PARAMETERS.stream().filter(key -> StudyAxes.varies(table, key)).findFirst().orElse("");
      Map<String, List<CellResult>> groups = axes.apartFrom(table, List.of(parameter));
      groups.values().removeIf(group -> !StudyAxes.anyPower(group));
      groups.forEach((name, group) -> charts.add(chart(name, group, parameter, true)));
    }
    return charts;
  }

  /** Each test's power or else its size, and the rejection rate of each of its bootstraps. */
  private static Map<String, Double> rates(CellResult cell, boolean power) {
    Map<String, Double> rates = new LinkedHashMap<>();
    for (TestPerformance test : Lists.filter(cell.tests(), each -> power || each.nullHolds())) {
      put(rates, test.test(), power ? test.sizeAdjustedPower() : test.rejections().overall());
      for (BootstrapPerformance bootstrap : test.bootstraps()) {
        String name = test.test() + " " + Names.of(bootstrap.scheme());
        put(rates, name, bootstrap.rejections().overall());
      }
    }
    return rates;
  }

  private static void put(Map<String, Double> rates, String name, Map<Double, Rate> byLevel) {
    Optional.ofNullable(byLevel.get(LEVEL)).ifPresent(rate -> rates.put(name, rate.value()));
  }

  /** Curves against the setting if it varies in the group, and otherwise bars. */
  private static Chart chart(String name, List<CellResult> group, String key, boolean power) {
    String title = name.isEmpty() ? "This design" : name;
    String measure = power ? "size-adjusted power" : "rejection rate";
    if (!StudyAxes.varies(group, key)) {
      return bars(title, measure, rates(group.get(0), power));
    }
    Map<String, Map<Double, Double>> series = new LinkedHashMap<>();
    TreeSet<Double> positions = new TreeSet<>();
    for (CellResult cell : group) {
      double x = cell.design().get(key) instanceof Number number ? number.doubleValue() : 0;
      positions.add(x);
      rates(cell, power)
          .forEach(
              (test, rate) -> series.computeIfAbsent(test, unseen -> new TreeMap<>()).put(x, rate));
    }
    Chart chart = new Chart(title, key.replace('_', '-'), measure + " at 5%");
    series.forEach(
        (test, curve) ->
            chart.add(
                test, Chart.Mark.LINE_WITH_POINTS, array(curve.keySet()), array(curve.values())));
    return chart.guide("nominal", positions.first(), positions.last(), LEVEL);
  }

  private static Chart bars(String title, String measure, Map<String, Double> rates) {
    return new Chart(title, "", measure + " at 5%")
        .categories(List.copyOf(rates.keySet()))
        .add(measure, Chart.Mark.BARS, Vectors.of(rates.size(), at -> at), array(rates.values()))
        .guide("nominal", -0.5, rates.size() - 0.5, LEVEL);
  }

  private static double[] array(Collection<Double> values) {
    return Vectors.of(values, value -> value);
  }
}
