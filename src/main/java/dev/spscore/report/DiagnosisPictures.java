package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.plot.GroupMeans;
import dev.spscore.analysis.plot.Plots;
import dev.spscore.analysis.plot.ResidualMap;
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
  private static final int BAND_POINTS = 60;

  void addResiduals() {
    String heading = "Where the residuals are";
    plots.map().ifPresent(map -> document.add(new Document.Mapped(heading, caption(map), map)));
    // The plot of groups shows their sizes, so the neighbour counts add little to it.
    document.add(new Document.Charts("Residuals and weights", 2, this::residuals));
  }

  private List<Chart> residuals() {
    return Lists.concat(
        plots.groups().map(this::groups).stream().toList(), List.of(scatter(), neighbours()));
  }

  void addDistributions() {
    document.add(new Document.Charts("Bootstrap distributions", 2, this::distributions));
  }

  private String caption(ResidualMap map) {
    String text =
        map.cell() > 0
            ? "Each cell sums its standardized residuals and divides by the root of their number, so that crowded cells compare with sparse ones."
            : "Standardized residuals.";
    text += " Patches of one colour suggest dependence.";
    if (result.sample().periods() > 1) {
      text += " This is period " + (map.period() + 1) + " of " + result.sample().periods() + ".";
    }
    String lost = Text.count(map.rows() - map.placed(), "row");
    return map.placed() < map.rows()
        ? text + " Not drawn, for want of a place: " + lost + "."
        : text;
  }

  private Chart groups(GroupMeans groups) {
    DoubleSummaryStatistics range = Arrays.stream(groups.sizes()).summaryStatistics();
    double least = 0.9 * range.getMin();
    double most = 1.1 * range.getMax();
    double[] sizes =
        Vectors.of(
            BAND_POINTS + 1, at -> least * Math.pow(most / least, (double) at / BAND_POINTS));
    double[] band =
        Vectors.each(sizes, size -> GroupMeans.BAND * groups.deviation() / Math.sqrt(size));
    return new Chart("Each group's mean residual", "size of the group", "mean residual")
        .add("groups", Chart.Mark.POINTS, groups.sizes(), groups.means())
        .weighted(groups.counts())
        .add("95% band under independence", Chart.Mark.BAND, sizes, band)
        .logarithmic(most > 50 * least)
        .remarking(remark(groups));
  }

  private String remark(GroupMeans groups) {
    String share = Text.fixed(100.0 * groups.outside() / groups.groups(), 1);
    String text =
        "%s of %s (%s%%) lie outside the band. Independent errors of equal variance would put about 5%% there."
            .formatted(Text.whole(groups.outside()), Text.count(groups.groups(), "group"), share);
    if (result.sample().periods() > 1) {
      text += " A group counts once for each period";
      text += groups.forward() ? " but the last, by its forward deviations." : ".";
    }
    boolean merged = groups.sizes().length < groups.groups();
    return merged ? text + " A larger point stands for more groups." : text;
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

  /** One for each question, and then the rest, which mostly look the same. */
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
