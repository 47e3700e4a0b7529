package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.GroupMeans;
import dev.spscore.analysis.Plots;
import dev.spscore.analysis.ResidualMap;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The map and the plots of a diagnosis. */
record DiagnosisPictures(DiagnosisResult result, Plots plots) {
  private static final int BAND_POINTS = 60;

  void addResiduals(Document document) {

    plots
        .map()
        .ifPresent(
            map -> document.add(new Document.Mapped("Where the residuals are", caption(map), map)));
    // The plot of groups shows their sizes, so the neighbour counts add little to it.
    document.add(
        new Document.Charts(
            "Residuals and weights",
            2,
            () ->
                Stream.concat(
                        plots.groups().map(this::groups).stream(),
                        Stream.of(scatter(), neighbours()))
                    .toList()));
  }

  void addDistributions(Document document) {
    document.add(new Document.Charts("Bootstrap distributions", 2, this::distributions));
  }

  private String caption(ResidualMap map) {
    int periods = result.sample().periods();
    return "%s Patches of one colour suggest dependence.%s%s"
        .formatted(
            map.cell() > 0
                ? "Each cell sums its standardized residuals and divides by the root of their number, so that crowded cells compare with sparse ones."
                : "Standardized residuals.",
            periods > 1 ? " This is period " + (map.period() + 1) + " of " + periods + "." : "",
            map.placed() < map.rows()
                ? " Not drawn, for want of a place: "
                    + Text.count(map.rows() - map.placed(), "row")
                    + "."
                : "");
  }

  private Chart groups(GroupMeans groups) {
    DoubleSummaryStatistics range = Arrays.stream(groups.sizes()).summaryStatistics();
    double least = 0.9 * range.getMin();
    double most = 1.1 * range.getMax();
    double[] sizes =
        IntStream.rangeClosed(0, BAND_POINTS)
            .mapToDouble(at -> least * Math.pow(most / least, (double) at / BAND_POINTS))
            .toArray();
    return new Chart("Each group's mean residual", "size of the group", "mean residual")
        .add("groups", Chart.Mark.POINTS, groups.sizes(), groups.means())
        .weighted(groups.counts())
        .add(
            "95% band under independence",
            Chart.Mark.BAND,
            sizes,
            Vectors.each(sizes, size -> GroupMeans.BAND * groups.deviation() / Math.sqrt(size)))
        .logarithmic(most > 50 * least)
        .remarking(
            "%s of %s (%s%%) lie outside the band. Independent errors of equal variance would put about 5%% there.%s%s"
                .formatted(
                    Text.whole(groups.outside()),
                    Text.count(groups.groups(), "group"),
                    Text.fixed(100.0 * groups.outside() / groups.groups(), 1),
                    result.sample().periods() > 1
                        ? " A group counts once for each period"
                            + (groups.forward() ? " but the last, by its forward deviations." : ".")
                        : "",
                    groups.sizes().length < groups.groups()
                        ? " A larger point stands for more groups."
                        : ""));
  }

  private Chart scatter() {

    int shown = plots.residuals().length;
    Chart chart =
        new Chart(
            "Moran scatter plot of the residuals%s"
                .formatted(
                    shown < plots.rows()
                        ? " (" + Text.whole(shown) + " of " + Text.whole(plots.rows()) + ")"
                        : ""),
            "standardized residual",
            "its spatial lag");
    if (shown > 0) {
      double[] ends = {
        Arrays.stream(plots.residuals()).min().orElseThrow(),
        Arrays.stream(plots.residuals()).max().orElseThrow()
      };
      chart
          .add("residuals", Chart.Mark.POINTS, plots.residuals(), plots.laggedResiduals())
          .add(
              "slope " + Text.significant(plots.slope(), 3),
              Chart.Mark.LINE,
              ends,
              Vectors.times(plots.slope(), ends));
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
        double top =
            Math.max(
                Vectors.largestMagnitude(distribution.bootstrap().heights()),
                Vectors.largestMagnitude(distribution.asymptotic()));
        // A value far outside is drawn at the edge, and its label says so.
        double reach = 2 * Vectors.largestMagnitude(distribution.grid());
        double at = Math.max(-reach, Math.min(reach, distribution.observed()));
        charts.add(
            new Chart(test.test(), "statistic", "density")
                .add(
                    "bootstrap",
                    Chart.Mark.BARS,
                    centres(distribution.bootstrap(), 0),
                    distribution.bootstrap().heights())
                .add(
                    TestTables.law(test),
                    Chart.Mark.LINE,
                    distribution.grid(),
                    distribution.asymptotic())
                .add(
                    "observed "
                        + Text.fixed(distribution.observed(), 2)
                        + (at == distribution.observed() ? "" : " (off scale)"),
                    Chart.Mark.LINE,
                    new double[] {at, at},
                    new double[] {0, top}));
      }
    }
    return charts;
  }
}
