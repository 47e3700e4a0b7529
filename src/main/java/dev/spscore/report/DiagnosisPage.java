package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.Plots;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Band;
import dev.spscore.result.Conclusion;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Lays a diagnosis out for reading. */
record DiagnosisPage(DiagnosisResult result) {
  Document document() {
    Document document = Phrases.about("Tests for spatial dependence", result.sample());
    Conclusion conclusion = result.conclusion();
    document
        .add(new Document.Heading("Conclusion"))
        .say("", conclusion.text(), Document.Tone.VERDICT)
        .say("Rule", conclusion.rule(), Document.Tone.ASIDE);
    conclusion
        .warnings()
        .forEach(warning -> document.say("Warning", warning, Document.Tone.WARNING));
    TestTables tables = new TestTables(result);
    tables.addDeciding(document);
    tables.addOthers(document);
    addCorrelogram(document);
    document.add(
        new Document.Charts("Residuals and weights", () -> List.of(scatter(), neighbours())));
    document.add(new Document.Charts("Bootstrap distributions", this::distributions));
    addRegression(document);
    return document.notes(result.notes());
  }

  private void addCorrelogram(Document document) {
    if (result.correlogram().isEmpty()) {
      return;
    }
    List<List<String>> rows =
        result.correlogram().stream()
            .map(
                band ->
                    List.of(
                        Text.exact(band.from()) + " to " + Text.exact(band.to()),
                        Text.whole(band.links()),
                        Phrases.number(band.moranI(), 4),
                        Phrases.number(band.statistic(), 4),
                        Phrases.pValue(band.pValue())))
            .toList();
    document
        .add(new Document.Heading("How far does dependence reach?"))
        .add(
            new Document.Grid(
                List.of("distance", "links", "Moran's I", "statistic", "p-value"), rows, 1))
        .add(new Document.Charts("Correlogram", () -> List.of(correlogram())));
  }

  private Chart correlogram() {
    List<Band> bands =
        result.correlogram().stream().filter(band -> band.statistic().isPresent()).toList();
    double[] ends = {0, result.correlogram().get(result.correlogram().size() - 1).to()};
    return new Chart(
            "The test of each band; dashes mark ±1.96",
            "distance, to the band's upper end",
            "statistic")
        .add(
            "statistic",
            Chart.Mark.LINE_WITH_POINTS,
            bands.stream().mapToDouble(Band::to).toArray(),
            bands.stream().mapToDouble(band -> band.statistic().orElseThrow()).toArray())
        .add("upper", Chart.Mark.GUIDE, ends, Vectors.filled(2, 1.96))
        .add("lower", Chart.Mark.GUIDE, ends, Vectors.filled(2, -1.96));
  }

  private void addRegression(Document document) {
    RegressionSummary regression = result.regression();
    String heading =
        (result.instrumented() ? "Two-stage least squares" : "Least squares")
            + (result.sample().absorbed().isPresent()
                ? ", within the effects"
                : result.sample().periods() > 1 ? ", pooled" : "");
    List<List<String>> rows =
        regression.coefficients().stream()
            .map(
                each ->
                    List.of(
                        each.name(),
                        Text.significant(each.estimate(), 6),
                        Phrases.digits(each.standardError()),
                        Phrases.number(each.t(), 3),
                        Phrases.pValue(each.pValue())))
            .toList();
    document
        .add(new Document.Heading(heading))
        .add(
            new Document.Grid(
                List.of("regressor", "estimate", "std. error", "t", "p-value"), rows, 1));
    String explained =
        regression.rSquared().isEmpty()
            ? ""
            : "R-squared "
                + Phrases.number(regression.rSquared(), 4)
                + ", adjusted "
                + Phrases.number(regression.adjustedRSquared(), 4)
                + ". ";
    document.say(
        "",
        explained
            + "Residual standard error "
            + Text.significant(regression.sigma(), 5)
            + " on "
            + Text.count(regression.degreesOfFreedom(), "degree")
            + " of freedom.",
        Document.Tone.ASIDE);
    List<List<String>> checks =
        regression.residualTests().stream()
            .filter(test -> test.statistic().isPresent())
            .map(
                test ->
                    List.of(
                        test.test(),
                        Phrases.number(test.statistic(), 4),
                        TestTables.law(test),
                        Phrases.pValue(test.pValue())))
            .toList();
    if (!checks.isEmpty()) {
      document
          .add(new Document.Heading("Are the residuals normal, and of equal variance?"))
          .add(new Document.Grid(List.of("test", "statistic", "null law", "p-value"), checks, 1));
    }
  }

  private Chart scatter() {
    Plots plots = result.plots();
    int shown = plots.residuals().length;
    Chart chart =
        new Chart(
            "Moran scatter plot of the residuals"
                + (shown < plots.rows()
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
    Plots.Histogram histogram = result.plots().neighbours();
    // Whole numbers: a bin of width one is centred on its count.
    return new Chart("Neighbour counts", "neighbours", "units")
        .add("units", Chart.Mark.BARS, centres(histogram, -0.5), histogram.heights());
  }

  private static double[] centres(Plots.Histogram histogram, double shift) {
    return IntStream.range(0, histogram.heights().length)
        .mapToDouble(bin -> histogram.start() + (bin + 0.5) * histogram.width() + shift)
        .toArray();
  }

  private List<Chart> distributions() {
    List<Chart> charts = new ArrayList<>();
    for (TestResult test : result.tests()) {
      Plots.Distribution distribution = result.plots().distributions().get(test.test());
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
