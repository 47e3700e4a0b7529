package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.plot.Plots;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The map and the plots of a diagnosis. */
record DiagnosisPictures(DiagnosisResult result, Plots plots, Document document) {

  void addResiduals() {
    plots.map().map(new ResidualPictures(result.sample())::map).ifPresent(document::add);
    // The plot of groups shows their sizes, so the neighbour counts add little to it.
    document.add(new Document.Charts("Residuals and weights", 2, this::residuals));
  }

  private List<Chart> residuals() {
    return Lists.concat(
        plots.groups().map(new ResidualPictures(result.sample())::groups).stream().toList(),
        List.of(scatter(), neighbours()));
  }

  void addDistributions() {
    document.add(new Document.Charts("Bootstrap distributions", 2, this::distributions));
  }

  private Chart scatter() {
    int shown = plots.residuals().length;
    String title = "Moran scatter plot of the residuals";
    if (shown < plots.rows()) {
      title += " (" + Text.whole(shown) + " of " + Text.whole(plots.rows()) + ")";
    }
    Chart chart = new Chart(title, "standardized residual", "its spatial lag");
    if (shown > 0) {
      DoubleSummaryStatistics range = Arrays.stream(plots.residuals()).summaryStatistics();
      double[] ends = {range.getMin(), range.getMax()};
      String slope = "slope " + Text.significant(plots.slope(), 3);
      chart.add("residuals", Chart.Mark.POINTS, plots.residuals(), plots.laggedResiduals());
      chart.add(slope, Chart.Mark.LINE, ends, Vectors.times(plots.slope(), ends));
    }
    return chart;
  }

  private Chart neighbours() {
    Plots.Histogram histogram = plots.neighbours();
    // Whole numbers: a bin of width one is centred on its count.
    return new Chart("Neighbour counts", "neighbours", "units")
        .add("units", Chart.Mark.BARS, centres(histogram, -0.5), histogram.heights());
  }

  private static double[] centres(Plots.Histogram histogram, double shift) {
    return Vectors.of(
        histogram.heights().length,
        bin -> histogram.start() + (bin + 0.5) * histogram.width() + shift);
  }

  /**
   * The tests in the order of their plots: one bootstrapped test for each question, and then the
   * rest, whose plots mostly look the same.
   */
  private List<TestResult> distinctFirst() {
    Map<Question, TestResult> first = new EnumMap<>(Question.class);
    Stream.concat(result.conclusion().tests().stream(), result.tests().stream())
        .filter(test -> test.bootstrap().isPresent())
        .forEach(test -> first.putIfAbsent(Catalogue.named(test.test()).question(), test));
    return Stream.concat(first.values().stream(), result.tests().stream()).distinct().toList();
  }

  private List<Chart> distributions() {
    List<Chart> charts = new ArrayList<>();
    for (TestResult test : distinctFirst()) {
      Plots.Distribution distribution = plots.distributions().get(test.test());
      if (distribution != null) {
        charts.add(distribution(test, distribution));
      }
    }
    return charts;
  }

  private static Chart distribution(TestResult test, Plots.Distribution distribution) {
    double[] heights = distribution.bootstrap().heights();
    double[] density = distribution.asymptotic();
    double top = Math.max(Vectors.largestMagnitude(heights), Vectors.largestMagnitude(density));
    // A value far outside is drawn at the edge, and its label says so.
    double observed = distribution.observed();
    double reach = 2 * Vectors.largestMagnitude(distribution.grid());
    double at = Math.max(-reach, Math.min(reach, observed));
    String label = "observed " + Text.fixed(observed, 2) + (at == observed ? "" : " (off scale)");
    return new Chart(test.test(), "statistic", "density")
        .add("bootstrap", Chart.Mark.BARS, centres(distribution.bootstrap(), 0), heights)
        .add(TestTables.law(test), Chart.Mark.LINE, distribution.grid(), density)
        .add(label, Chart.Mark.LINE, new double[] {at, at}, new double[] {0, top});
  }
}
