package dev.spscore.report;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.analysis.fit.FitResult;
import dev.spscore.likelihood.Uncertainty;
import dev.spscore.request.Batch;
import dev.spscore.result.Caution;
import dev.spscore.result.Conclusion;
import dev.spscore.result.SampleSummary;
import dev.spscore.result.TestResult;
import dev.spscore.sample.Subsample;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The report of several diagnoses, or of several fits. */
public final class BatchReport implements Report {
  /**
   * If a diagnosis has more tests than this, the page shows only the tests behind its conclusion.
   */
  private static final int FEW_TESTS = 4;

  private final Batch<? extends Part> batch;
  private final double level;
  private final BatchTable table;

  /** The report of one result in the batch. */
  public sealed interface Part extends Report permits DiagnosisReport, FitReport {
    SampleSummary sample();

    List<String> notes();
  }

  public BatchReport(Batch<? extends Part> batch, double level) {
    this.batch = batch;
    this.level = level;
    table = new BatchTable(batch);
  }

  public BatchTable adjusted() {
    return table;
  }

  /** The notes of all results, each given once. A note that only some results have names them. */
  public List<String> notes() {
    Map<String, List<String>> holders = new LinkedHashMap<>();
    List<String> notes = new ArrayList<>(batch.notes());
    if (cutsWeights()) {
      notes.add(
          "Each subsample is treated as data of its own, so a unit's neighbours in other subsamples do not count. To keep them, use all rows and interact the regressors with the subsample.");
    }
    for (Batch.Part<? extends Part> part : batch.parts()) {
      part.refusal()
          .ifPresent(
              refusal ->
                  notes.add(
                      "Warning: there is no result for %s. %s"
                          .formatted(batch.label(part), refusal.getMessage())));
      part.result()
          .ifPresent(
              own ->
                  own.notes()
                      .forEach(
                          note ->
                              holders
                                  .computeIfAbsent(note, key -> new ArrayList<>())
                                  .add(batch.label(part))));
    }
    holders.forEach(
        (note, labels) ->
            notes.add(
                labels.size() == batch.results().size()
                    ? note
                    : note + " (For " + String.join("; ", labels) + ".)"));
    return notes;
  }

  @Override
  public Document document() {
    Part first = batch.results().get(0);
    Document document = new Document(Text.count(batch.parts().size(), "regression"));
    document.fact(
        "Model",
        first
            .sample()
            .formula()
            .replaceFirst("^[^~]*", batch.hasSeveralOutcomes() ? "each outcome " : "$0"));
    if (first.sample().weights().links() > 0) {
      document.fact(
          "Weights",
          first.sample().weights().source() + (cutsWeights() ? ", cut to each subsample" : ""));
    }
    document.warnings(notes());
    if (first instanceof FitReport fit) {
      addEstimates(document, fit.finished().fit());
    } else {
      addTests(document);
    }
    document.aside(
        "",
        "* rejects at %s by the adjusted p-value. That is Holm's: it bounds the chance that the same test rejects falsely in any of the %s."
            .formatted(Phrases.percent(level), Text.count(batch.results().size(), "regression")));
    if (first instanceof DiagnosisReport) {
      addConclusions(document);
    }
    return document.notes(notes());
  }

  private boolean cutsWeights() {
    return batch.parts().get(0).subsample().isPresent()
        && batch.results().get(0).sample().weights().links() > 0;
  }

  private static Part reportOf(BatchTable.Line line) {
    return (Part) line.part().result().orElseThrow();
  }

  private List<String> cells(BatchTable.Line line, List<String> figures, String marks) {
    OptionalDouble adjusted = line.number(BatchTable.ADJUSTED);
    return Stream.of(
            List.of(line.label()),
            figures,
            List.of(
                Phrases.pValue(line.pValue()),
                Phrases.pValue(adjusted),
                Text.whole(reportOf(line).sample().rows()),
                (adjusted.orElse(1) <= level ? "*" : " ") + marks))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Adds the lines under a subheading for each title, in the order in which the titles first come.
   */
  private static void fill(
      Document.Grid grid,
      List<BatchTable.Line> lines,
      Function<BatchTable.Line, String> title,
      Function<BatchTable.Line, List<String>> cells) {
    lines.stream()
        .collect(Collectors.groupingBy(title, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, own) -> {
              grid.row(name);
              own.forEach(line -> grid.rows().add(cells.apply(line)));
            });
  }

  private void addEstimates(Document document, FitResult fit) {
    Document.Grid grid =
        document.grid(
            "The " + Names.of(fit.model()) + " model by " + fit.method().words(),
            1,
            List.of(
                "",
                "estimate",
                "std. error",
                Phrases.percent(level / 2),
                Phrases.percent(1 - level / 2),
                "p-value",
                "adjusted",
                "rows",
                ""));
    fill(
        grid,
        Lists.filter(
            table.lines(),
            line ->
                !(line.text("kind").equals("parameter")
                    && line.name().equals(Uncertainty.VARIANCE))),
        line ->
            line.name()
                + (line.text("kind").equals("coefficient") ? "" : " (" + line.text("kind") + ")"),
        line ->
            cells(
                line,
                List.of(
                    line.number("statistic").isPresent()
                        ? "chi2 " + Phrases.number(line.number("statistic"), 2)
                        : Phrases.digits(line.number("estimate")),
                    Phrases.digits(line.number("std_error")),
                    Phrases.end(line.number("conf_low")),
                    Phrases.end(line.number("conf_high"))),
                ""));
    if (!fit.method().allowance().isEmpty()) {
      document.aside("", fit.method().allowance());
    }
  }

  private void addTests(Document document) {
    Document.Grid grid =
        document.grid("Tests", 1, List.of("", "statistic", "p-value", "adjusted", "rows", ""));
    Map<Caution, Set<String>> cautions = new LinkedHashMap<>();
    fill(
        grid,
        Lists.filter(table.lines(), line -> shown(line).isPresent()),
        BatchTable.Line::name,
        line -> {
          shown(line)
              .orElseThrow()
              .cautions()
              .forEach(
                  caution ->
                      cautions
                          .computeIfAbsent(caution, key -> new LinkedHashSet<>())
                          .add(line.label()));
          return cells(
              line,
              List.of(
                  line.number("statistic").isPresent()
                      ? Phrases.number(line.number("statistic"), 4)
                      : "undefined"),
              line.text("cautions").isEmpty() ? "" : " ! " + line.text("cautions"));
        });
    cautions.forEach(
        (caution, labels) ->
            document.aside(
                "! " + caution.cause(),
                (labels.size() < batch.results().size()
                        ? "(" + String.join("; ", labels) + ") "
                        : "")
                    + caution.text()));
  }

  /** The line's test, if the page shows it. */
  private static Optional<TestResult> shown(BatchTable.Line line) {
    DiagnosisResult result = ((DiagnosisReport) reportOf(line)).result();
    List<TestResult> deciding = result.conclusion().tests();
    return result.tests().stream()
        .filter(
            test ->
                test.test().equals(line.name())
                    && (result.tests().size() <= FEW_TESTS
                        || deciding.isEmpty()
                        || deciding.contains(test)))
        .findFirst();
  }

  private void addConclusions(Document document) {
    document.heading("The conclusion of each, taken alone");
    for (Batch.Part<? extends Part> part :
        Lists.filter(batch.parts(), own -> own.result().isPresent())) {
      String label = batch.label(part);
      Conclusion conclusion = ((DiagnosisReport) part.result().orElseThrow()).result().conclusion();
      document.say(label, conclusion.brief().summary(), Document.Tone.VERDICT);
      if (!conclusion.tests().isEmpty()) {
        document.inDetail(() -> document.aside("", conclusion.argument()));
        document.add(
            new Document.Conditional(new Document.Bullets(conclusion.brief().cautions()), false));
      }
      conclusion.warnings().forEach(text -> document.say("Warning", text, Document.Tone.WARNING));
      List<BatchTable.Line> own =
          Lists.filter(
              table.lines(), line -> line.label().equals(label) && shown(line).isPresent());
      if (own.stream().anyMatch(line -> line.pValue().orElse(1) <= level)
          && own.stream().noneMatch(line -> line.number(BatchTable.ADJUSTED).orElse(1) <= level)) {
        document.say(
            "Warning",
            "Among this many regressions, such p-values may be chance: no adjusted one rejects.",
            Document.Tone.WARNING);
      }
      ((DiagnosisReport) part.result().orElseThrow())
          .nextStep()
          .ifPresent(call -> document.add(new Document.Code(call)));
    }
  }

  @Override
  public Tree tree() {
    List<Tree> results =
        Lists.map(
            batch.parts(),
            part ->
                BatchTable.naming(part)
                    .withAll(part.result().map(own -> own.tree().members()).orElse(Map.of()))
                    .withAny("error", part.refusal().map(Throwable::getMessage)));
    return Phrases.versioned()
        .withAny("by", batch.parts().get(0).subsample().map(Subsample::column))
        .with("notes", notes())
        .with("adjusted", table.adjusted())
        .with("results", results);
  }

  @Override
  public FlatTable table() {
    return table.table();
  }
}
