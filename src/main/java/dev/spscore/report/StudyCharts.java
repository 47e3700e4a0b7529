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
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A study's size plots and power curves, at the 5% level. */
record StudyCharts(List<CellResult> cells, StudyAxes axes) {
  private static final double LEVEL = 0.05;
  private static final List<String> PARAMETERS =
      List.of("error", "lag", "variance_ratio", "effect_error");

  /** Each test's rejection rates where its null holds: against n, or side by side for one cell. */
  List<Chart> size() {
    List<CellResult> nulls =
        Lists.filter(cells, cell -> cell.tests().stream().anyMatch(TestPerformance::nullHolds));
    List<Chart> charts = new ArrayList<>();
    axes.apartFrom(nulls, List.of("n"))
        .forEach(
            (title, group) -> {
              Function<CellResult, Map<String, Double>> sizes =
                  cell ->
                      rates(cell, TestPerformance::nullHolds, test -> test.rejections().overall());
              charts.add(
                  StudyAxes.varies(group, "n")
                      ? curves(title, "n", "rejection rate", group, sizes)
                      : bars(title, "rejection rate", sizes.apply(group.get(0))));
            });
    return charts;
  }

  /** Size-adjusted power against the first parameter that varies, with the others held fixed. */
  List<Chart> power() {
    List<Chart> charts = new ArrayList<>();
    Function<CellResult, Map<String, Double>> powers =
        cell -> rates(cell, test -> true, TestPerformance::sizeAdjustedPower);
    String measure = "size-adjusted power";
    for (List<CellResult> table : axes.tables().values()) {
      String parameter =
          PARAMETERS.stream().filter(key -> StudyAxes.varies(table, key)).findFirst().orElse("");
      axes.apartFrom(table, List.of(parameter))
          .forEach(
              (title, group) -> {
                if (group.stream()
                    .flatMap(cell -> cell.tests().stream())
                    .anyMatch(test -> !test.nullHolds())) {
                  charts.add(
                      StudyAxes.varies(group, parameter)
                          ? curves(title, parameter, measure, group, powers)
                          : bars(title, measure, powers.apply(group.get(0))));
                }
              });
    }
    return charts;
  }

  /** A rate for each chosen test, and for each of its bootstraps their own rejection rate. */
  private static Map<String, Double> rates(
      CellResult cell,
      Predicate<TestPerformance> chosen,
      Function<TestPerformance, Map<Double, Rate>> measure) {
    Map<String, Double> rates = new LinkedHashMap<>();
    BiConsumer<String, Map<Double, Rate>> add =
        (name, byLevel) ->
            Optional.ofNullable(byLevel.get(LEVEL))
                .ifPresent(rate -> rates.put(name, rate.value()));
    for (TestPerformance test : Lists.filter(cell.tests(), chosen)) {
      add.accept(test.test(), measure.apply(test));
      for (BootstrapPerformance bootstrap : test.bootstraps()) {
        add.accept(
            test.test() + " " + Names.of(bootstrap.scheme()), bootstrap.rejections().overall());
      }
    }
    return rates;
  }

  private static Chart curves(
      String title,
      String key,
      String measure,
      List<CellResult> group,
      Function<CellResult, Map<String, Double>> rates) {
    Map<String, Map<Double, Double>> series = new LinkedHashMap<>();
    TreeSet<Double> positions = new TreeSet<>();
    for (CellResult cell : group) {
      double x = cell.design().get(key) instanceof Number number ? number.doubleValue() : 0;
      positions.add(x);
      rates
          .apply(cell)
          .forEach(
              (name, rate) -> series.computeIfAbsent(name, unseen -> new TreeMap<>()).put(x, rate));
    }
    Chart chart = new Chart(titled(title), key.replace('_', '-'), measure + " at 5%");
    series.forEach(
        (name, points) ->
            chart.add(
                name, Chart.Mark.LINE_WITH_POINTS, array(points.keySet()), array(points.values())));
    return chart.add(
        "nominal",
        Chart.Mark.GUIDE,
        new double[] {positions.first(), positions.last()},
        new double[] {LEVEL, LEVEL});
  }

  private static Chart bars(String title, String measure, Map<String, Double> rates) {
    return new Chart(titled(title), "", measure + " at 5%")
        .categories(List.copyOf(rates.keySet()))
        .add(
            measure,
            Chart.Mark.BARS,
            IntStream.range(0, rates.size()).asDoubleStream().toArray(),
            array(rates.values()))
        .add(
            "nominal",
            Chart.Mark.GUIDE,
            new double[] {-0.5, rates.size() - 0.5},
            new double[] {LEVEL, LEVEL});
  }

  private static String titled(String title) {
    return title.isEmpty() ? "This design" : title;
  }

  private static double[] array(Collection<Double> values) {
    return Vectors.of(values, value -> value);
  }
}
