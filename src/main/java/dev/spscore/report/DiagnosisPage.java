package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.likelihood.Context;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.numeric.Vectors;
import dev.spscore.option.OutcomeFamily;
import dev.spscore.result.Band;
import dev.spscore.result.Channels;
import dev.spscore.result.Coefficient;
import dev.spscore.result.Conclusion;
import dev.spscore.result.LeadingGroup;
import dev.spscore.result.RegressionSummary;
import dev.spscore.result.Rival;
import dev.spscore.result.TestResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Lays a diagnosis out for reading. */
record DiagnosisPage(DiagnosisResult result, Optional<String> nextStep) {
  Document document() {
    Document document = Phrases.about("Tests for spatial dependence", result.sample());
    Conclusion conclusion = result.conclusion();
    document.heading("Conclusion").say("", conclusion.brief().summary(), Document.Tone.VERDICT);
    if (!conclusion.tests().isEmpty()) {
      addChannels(document, conclusion);
    }
    List<String> cautions =
        Stream.of(
                Document.warningsAmong(result.notes()),
                conclusion.warnings(),
                conclusion.brief().cautions())
            .flatMap(List::stream)
            .map(Text::capitalized)
            .toList();
    if (!cautions.isEmpty()) {
      document.heading("Cautions").add(new Document.Bullets(cautions));
    }
    nextStep.ifPresent(call -> document.heading("Next step").add(new Document.Code(call)));
    new TestTables(result, document).addChosen();

    addHotSpots(document);
    Optional<DiagnosisPictures> pictures =
        result.plots().map(plots -> new DiagnosisPictures(result, plots, document));
    pictures.ifPresent(DiagnosisPictures::addResiduals);
    document.inDetail(
        () -> {
          addLeadingGroups(document);
          document
              .heading("How the conclusion was reached")
              .aside("", conclusion.argument())
              .aside("Rule", conclusion.rule());
          addModels(document, conclusion);
          new TestTables(result, document).addOthers();
        });
    addCorrelogram(document);
    pictures.ifPresent(DiagnosisPictures::addDistributions);
    // Once dependence is found, the table's standard errors would only mislead.
    if (result.regressionCaution().isPresent() || result.regression().coefficients().isEmpty()) {
      document.inDetail(() -> addRegression(document));
    } else {
      addRegression(document);
    }
    document.inDetail(() -> addResidualTests(document));
    document.notes(result.notes());
    return document.add(
        new Document.Conditional(
            new Document.Heading("--details shows the rule, the models compared and every test."),
            false));
  }

  private static void addChannels(Document document, Conclusion conclusion) {
    Channels channels = conclusion.channels();
    Map<String, String> sizes = conclusion.brief().sizes();
    Document.Grid grid =
        new Document.Grid(
            List.of("channel", "result", sizes.isEmpty() ? "" : "size"), new ArrayList<>(), 3);
    grid.row(
        "lag (neighbours' outcomes)", words(channels.lag()), sizes.getOrDefault(Channels.LAG, ""));
    grid.row(
        "context (neighbours' regressors)",
        words(channels.context()),
        sizes.getOrDefault(Channels.CONTEXT, ""));
    grid.row(
        "shared errors (something unobserved)",
        words(channels.shared()),
        sizes.getOrDefault(Channels.SHARED, ""));
    document.add(grid);
  }

  private static String words(Channels.State state) {
    return Names.of(state).replace('-', ' ');
  }

  private void addModels(Document document, Conclusion conclusion) {
    List<Rival> models = conclusion.models();
    if (models.isEmpty()) {
      return;
    }
    List<String> sizes =
        Lists.filter(
            List.of(Uncertainty.LAG, Context.SIZE, Uncertainty.ERROR, Uncertainty.VARIANCE_RATIO),
            name -> models.stream().anyMatch(rival -> rival.parameters().containsKey(name)));
    Document.Grid grid =
        document.grid(
            "The models compared",
            1,
            Lists.concat(Lists.concat(List.of("model", "behind"), sizes), List.of("")));
    for (Rival rival : models) {
      List<String> row =
          new ArrayList<>(List.of(Names.of(rival.model()), Text.fixed(rival.behind(), 1)));
      sizes.forEach(
          name ->
              row.add(
                  Optional.ofNullable(rival.parameters().get(name))
                      .map(value -> Text.fixed(value, 3))
                      .orElse("")));
      row.add(rival.caution().isPresent() ? "!" : "");
      grid.rows().add(row);
    }
    document.aside(
        "",
        "A model's score is twice its log-likelihood, less a price for each channel. One that is less than 2 behind is as good as the chosen one.");
    double factor = conclusion.inflation();
    if (factor >= 1.05) {
      document.aside(
          "",
          "Differences in log-likelihood are divided by %s, to allow for unequal variances%s."
              .formatted(
                  Text.significant(factor, 2),
                  result.sample().periods() > 1 ? " and correlation over time" : ""));
    }
    models.stream()
        .flatMap(rival -> rival.caution().stream())
        .distinct()
        .forEach(
            text ->
                document.aside(
                    "! "
                        + Lists.join(
                            ", ",
                            Lists.filter(
                                models, rival -> rival.caution().equals(Optional.of(text))),
                            rival -> Names.of(rival.model())),
                    text + " Such a fit is not chosen."));
  }

  private void addLeadingGroups(Document document) {
    List<LeadingGroup> groups = result.conclusion().leadingGroups();
    if (!groups.isEmpty()) {
      Document.Grid grid =
          document.grid(
              "The groups that add most to the test of the errors",
              1,
              List.of("group", "size", "mean residual", "share"));
      groups.forEach(
          group ->
              grid.row(
                  group.name().orElse("(unnamed)"),
                  Text.whole(group.size()),
                  Text.significant(group.meanResidual(), 3),
                  Text.significant(100 * group.share(), 2) + "%"));
      document.aside("", "--rows gives every group's share, beside the ids of its members.");
    }
  }

  private void addHotSpots(Document document) {
    result
        .hotSpots()
        .ifPresent(
            spots ->
                document
                    .heading("Hot spots")
                    .aside(
                        "",
                        !spots.any()
                            ? "No single row stands out, with the false discovery rate held at %s."
                                .formatted(Phrases.percent(result.conclusion().level()))
                            : "Among %s, these stand out. High residuals among high ones: %s. Low among low: %s. Unlike their neighbours: %s. The false discovery rate is held at %s."
                                .formatted(
                                    Text.count(spots.tested(), "row"),
                                    Text.whole(spots.high()),
                                    Text.whole(spots.low()),
                                    Text.whole(spots.unlike()),
                                    Phrases.percent(result.conclusion().level()))));
  }

  private void addCorrelogram(Document document) {
    if (result.correlogram().isEmpty()) {
      return;
    }
    List<String> header = List.of("distance", "links", "Moran's I", "statistic", "p-value");
    Document.Grid grid = document.grid("How far does dependence reach?", 1, header);
    for (Band band : result.correlogram()) {
      grid.row(
          Text.exact(band.from()) + " to " + Text.exact(band.to()),
          Text.whole(band.links()),
          Phrases.number(band.moranI(), 4),
          Phrases.number(band.statistic(), 4),
          Phrases.pValue(band.pValue()));
    }
    document.charts("Correlogram", () -> List.of(correlogram()));
  }

  private Chart correlogram() {
    List<Band> bands = Lists.filter(result.correlogram(), band -> band.statistic().isPresent());
    double end = result.correlogram().get(result.correlogram().size() - 1).to();
    double[] statistics = Vectors.of(bands, band -> band.statistic().orElseThrow());
    String title = "The test of each band; dashes mark ±1.96";
    return new Chart(title, "distance, to the band's upper end", "statistic")
        .add("statistic", Chart.Mark.LINE_WITH_POINTS, Vectors.of(bands, Band::to), statistics)
        .guide("upper", 0, end, 1.96)
        .guide("lower", 0, end, -1.96);
  }

  private void addRegression(Document document) {
    RegressionSummary regression = result.regression();
    Optional<OutcomeFamily> family = result.sample().family();
    String heading =
        family
                .map(own -> "The " + Names.of(own) + " model")
                .orElse(result.instrumented() ? "Two-stage least squares" : "Least squares")
            + (result.sample().absorbed().isPresent()
                ? ", within the effects"
                : result.sample().periods() > 1 ? ", pooled" : "");
    double level = result.conclusion().level();
    String mark = result.regressionCaution().isPresent() ? " !" : "";
    Document.Grid grid =
        document.grid(
            heading,
            1,
            List.of(
                "regressor",
                "estimate",
                "std. error" + mark,
                (family.isPresent() ? "z" : "t") + mark,
                "p-value" + mark,
                Phrases.percent(level / 2) + mark,
                Phrases.percent(1 - level / 2) + mark));
    for (Coefficient each : regression.coefficients()) {
      grid.row(
          each.name(),
          Text.significant(each.estimate(), 6),
          Phrases.digits(each.standardError()),
          Phrases.number(each.t(), 3),
          Phrases.pValue(each.pValue()),
          Phrases.end(each.confLow()),
          Phrases.end(each.confHigh()));
    }
    result
        .regressionCaution()
        .ifPresent(text -> document.say("Marked !", text, Document.Tone.WARNING));
    if (family.isPresent()) {
      return;
    }
    String plain = Phrases.number(regression.rSquared(), 4);
    String adjusted = Phrases.number(regression.adjustedRSquared(), 4);
    String explained =
        plain.isEmpty() ? "" : "R-squared " + plain + ", adjusted " + adjusted + ". ";
    String sigma = Text.significant(regression.sigma(), 5);
    String freedom = Text.count(regression.degreesOfFreedom(), "degree");
    document.aside(
        "", explained + "Residual standard error " + sigma + " on " + freedom + " of freedom.");
  }

  private void addResidualTests(Document document) {
    List<TestResult> defined =
        Lists.filter(result.regression().residualTests(), test -> test.statistic().isPresent());
    if (!defined.isEmpty()) {
      Document.Grid grid =
          document.grid("Are the residuals normal, and of equal variance?", 1, TestTables.HEADER);
      defined.forEach(test -> grid.rows().add(TestTables.asymptotic(test)));
    }
  }
}
