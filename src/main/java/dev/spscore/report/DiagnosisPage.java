package dev.spscore.report;

import static java.util.Objects.requireNonNull;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.Plots;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.Alternative;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Conclusion;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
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
    addTests(document);
    document.add(
        new Document.Charts("Residuals and weights", () -> List.of(scatter(), neighbours())));
    document.add(new Document.Charts("Bootstrap distributions", this::distributions));
    addRegression(document);
    return document.notes(result.notes());
  }

  private void addTests(Document document) {
    List<TestResult> tests = result.tests();
    List<BootstrapResult> bootstraps =
        tests.stream().flatMap(test -> test.bootstrap().stream()).toList();
    List<String> header = new ArrayList<>(List.of("test", "statistic", "null law", "p-value"));
    if (!bootstraps.isEmpty()) {
      header.addAll(List.of("bootstrap p", "5% critical values", "scheme"));
    }
    header.add("");
    List<List<String>> rows = new ArrayList<>();
    for (Question question : Question.values()) {
      List<TestResult> asking =
          tests.stream()
              .filter(test -> Catalogue.named(test.test()).question() == question)
              .toList();
      if (!asking.isEmpty()) {
        rows.add(List.of(question.wording()));
        asking.forEach(test -> rows.add(row(test, !bootstraps.isEmpty())));
      }
    }
    document.add(new Document.Heading("Tests")).add(new Document.Grid(header, rows, 1));
    String side =
        tests.stream()
            .filter(test -> !isUpperOnly(test))
            .findFirst()
            .map(test -> " Signed tests are " + sideWording(test.alternative()) + ".")
            .orElse("");
    document.say(
        "",
        "* rejects at "
            + Phrases.percent(result.conclusion().level())
            + (bootstraps.isEmpty() ? "." : ", by the bootstrap where there is one.")
            + side,
        Document.Tone.ASIDE);
    tests.stream()
        .map(TestResult::details)
        .filter(details -> !details.isEmpty())
        .findFirst()
        .ifPresent(
            moran ->
                document.say(
                    "Moran's I",
                    moranFigure(moran, "moran_i")
                        + ", with null mean "
                        + moranFigure(moran, "moran_mean")
                        + " and variance "
                        + moranFigure(moran, "moran_variance")
                        + ".",
                    Document.Tone.ASIDE));
    result
        .execution()
        .ifPresent(
            execution ->
                document.say(
                    "Bootstrap",
                    Text.count(bootstraps.get(0).replications(), "replication")
                        + ", seed "
                        + bootstraps.get(0).seed()
                        + ", "
                        + Phrases.execution(execution)
                        + ".",
                    Document.Tone.ASIDE));
    tests.stream()
        .filter(test -> test.reason().isPresent())
        .collect(
            Collectors.groupingBy(
                test -> test.reason().orElseThrow(),
                LinkedHashMap::new,
                Collectors.mapping(TestResult::test, Collectors.joining(", "))))
        .forEach(
            (reason, names) ->
                document.say("Undefined", names + ": " + reason + ".", Document.Tone.WARNING));
  }

  private static String moranFigure(Map<String, Double> details, String name) {
    return Text.significant(requireNonNull(details.get(name)), 4);
  }

  private static boolean isUpperOnly(TestResult test) {
    return test.distribution().startsWith("chi2")
        || Catalogue.named(test.test()).hasUpperTailOnly();
  }

  private static String sideWording(Alternative side) {
    return side == Alternative.TWO_SIDED ? "two-sided" : "one-sided (" + Names.of(side) + ")";
  }

  private List<String> row(TestResult test, boolean withBootstrap) {
    List<String> row =
        new ArrayList<>(
            List.of(
                test.test(),
                test.statistic().isPresent() ? Phrases.number(test.statistic(), 4) : "undefined",
                law(test),
                Phrases.pValue(test.pValue())));
    if (withBootstrap) {
      row.add(test.bootstrap().map(bootstrap -> Phrases.pValue(bootstrap.pValue())).orElse(""));
      row.add(
          test.bootstrap()
              .map(bootstrap -> criticalValues(bootstrap, test.alternative()))
              .orElse(""));
      row.add(test.bootstrap().map(bootstrap -> Names.of(bootstrap.scheme())).orElse(""));
    }
    row.add(test.preferredPValue().orElse(1) <= result.conclusion().level() ? "*" : "");
    return row;
  }

  private static String law(TestResult test) {
    return switch (test.distribution()) {
      case "normal" -> isUpperOnly(test) ? "N(0,1) upper" : "N(0,1)";
      case "chi2" -> "chi2(" + test.degreesOfFreedom().orElseThrow() + ")";
      default -> test.distribution();
    };
  }

  private static String criticalValues(BootstrapResult bootstrap, Alternative side) {
    List<Double> levels =
        side == Alternative.TWO_SIDED
            ? List.of(0.025, 0.975)
            : List.of(side == Alternative.LESS ? 0.05 : 0.95);
    return levels.stream()
        .map(
            level ->
                Phrases.number(
                    bootstrap.criticalValues().getOrDefault(level, OptionalDouble.empty()), 3))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(", "));
  }

  private void addRegression(Document document) {
    RegressionSummary regression = result.regression();
    String heading =
        result.sample().absorbed().isPresent()
            ? "Least squares, within the effects"
            : result.sample().periods() > 1 ? "Least squares, pooled" : "Least squares";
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
                        law(test),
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
                .add(law(test), Chart.Mark.LINE, distribution.grid(), distribution.asymptotic())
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
