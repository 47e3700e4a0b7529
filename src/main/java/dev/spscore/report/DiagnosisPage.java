package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.numeric.Vectors;
import dev.spscore.result.Band;
import dev.spscore.result.Conclusion;
import dev.spscore.result.RegressionSummary;
import dev.spscore.support.Lists;
import dev.spscore.support.Text;
import java.util.List;
import java.util.Optional;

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
    document.warnings(result.notes());
    TestTables tables = new TestTables(result);
    tables.addDeciding(document);
    Optional<DiagnosisPictures> pictures =
        result.plots().map(plots -> new DiagnosisPictures(result, plots));
    pictures.ifPresent(own -> own.addResiduals(document));
    tables.addOthers(document);
    addCorrelogram(document);
    pictures.ifPresent(own -> own.addDistributions(document));
    addRegression(document);
    return document.notes(result.notes());
  }

  private void addCorrelogram(Document document) {
    if (result.correlogram().isEmpty()) {
      return;
    }
    List<List<String>> rows =
        Lists.map(
            result.correlogram(),
            band ->
                List.of(
                    Text.exact(band.from()) + " to " + Text.exact(band.to()),
                    Text.whole(band.links()),
                    Phrases.number(band.moranI(), 4),
                    Phrases.number(band.statistic(), 4),
                    Phrases.pValue(band.pValue())));
    document
        .add(new Document.Heading("How far does dependence reach?"))
        .add(
            new Document.Grid(
                List.of("distance", "links", "Moran's I", "statistic", "p-value"), rows, 1))
        .add(new Document.Charts("Correlogram", () -> List.of(correlogram())));
  }

  private Chart correlogram() {
    List<Band> bands = Lists.filter(result.correlogram(), band -> band.statistic().isPresent());
    double[] ends = {0, result.correlogram().get(result.correlogram().size() - 1).to()};
    return new Chart(
            "The test of each band; dashes mark ±1.96",
            "distance, to the band's upper end",
            "statistic")
        .add(
            "statistic",
            Chart.Mark.LINE_WITH_POINTS,
            Vectors.of(bands, Band::to),
            Vectors.of(bands, band -> band.statistic().orElseThrow()))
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
        Lists.map(
            regression.coefficients(),
            each ->
                List.of(
                    each.name(),
                    Text.significant(each.estimate(), 6),
                    Phrases.digits(each.standardError()),
                    Phrases.number(each.t(), 3),
                    Phrases.pValue(each.pValue())));
    document
        .add(new Document.Heading(heading))
        .add(
            new Document.Grid(
                List.of("regressor", "estimate", "std. error", "t", "p-value"), rows, 1));
    String explained =
        regression.rSquared().isEmpty()
            ? ""
            : "R-squared %s, adjusted %s. "
                .formatted(
                    Phrases.number(regression.rSquared(), 4),
                    Phrases.number(regression.adjustedRSquared(), 4));
    document.say(
        "",
        "%sResidual standard error %s on %s of freedom."
            .formatted(
                explained,
                Text.significant(regression.sigma(), 5),
                Text.count(regression.degreesOfFreedom(), "degree")),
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
}
