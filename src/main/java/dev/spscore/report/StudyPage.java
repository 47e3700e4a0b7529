package dev.spscore.report;

import dev.spscore.result.BootstrapPerformance;
import dev.spscore.result.CellResult;
import dev.spscore.result.Rate;
import dev.spscore.result.Rejections;
import dev.spscore.result.TestPerformance;
import dev.spscore.simulate.StudyResult;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Lays a study out as the papers do: a table for each design, and a line for each cell and test.
 */
final class StudyPage {
  private static final List<Double> LEVELS = List.of(0.1, 0.05, 0.01);
  private static final List<Double> TAIL_LEVELS = List.of(0.025, 0.05, 0.95, 0.975);

  private final StudyResult study;
  private final StudyAxes axes;

  StudyPage(StudyResult study) {
    this.study = study;
    axes = new StudyAxes(study.cells());
  }

  Document document() {
    List<Integer> counts =
        study.cells().stream().map(CellResult::replications).distinct().sorted().toList();
    Document document =
        new Document(study.title())
            .say(
                "Study",
                study.title()
                    + "; "
                    + Text.count(study.cells().size(), "cell")
                    + " of "
                    + Lists.join(" or ", counts, count -> Text.whole(count))
                    + " replications",
                Document.Tone.FACT)
            .say("Design", axes.common(), Document.Tone.FACT);
    StudyCharts charts = new StudyCharts(study.cells(), axes);
    document
        .add(new Document.Charts("Size", charts::size))
        .add(new Document.Charts("Power", charts::power));
    axes.tables()
        .forEach(
            (heading, cells) ->
                document
                    .add(new Document.Heading(heading.isEmpty() ? "Results" : heading))
                    .add(table(cells)));
    double error = Math.sqrt(0.05 * 0.95 / counts.get(0));
    document
        .add(new Document.Heading("Reading the tables"))
        .say(
            "",
            "10%, 5% and 1% are rejection rates at those nominal levels; lower and upper are one-sided rates at 5%. Adjusted is the power at 5% with critical values"
                + " simulated under the test's null. The last four columns are quantiles of the statistic. A line with a scheme, such as rr, is that bootstrap's, and its"
                + " quantiles are its mean critical values. A rate of 0.05 has a standard error of "
                + Text.significant(error, 2)
                + ".",
            Document.Tone.ASIDE);
    study
        .execution()
        .ifPresent(
            execution ->
                document.say("Ran", Phrases.execution(execution) + ".", Document.Tone.ASIDE));
    return document.warnings(study.notes()).notes(study.notes());
  }

  private Document.Grid table(List<CellResult> cells) {
    List<String> keys = axes.rowKeys(study.cells());
    boolean anyPower =
        cells.stream().flatMap(cell -> cell.tests().stream()).anyMatch(test -> !test.nullHolds());
    List<String> header = new ArrayList<>(Lists.map(keys, key -> key.replace('_', '-')));
    header.addAll(List.of("test", "mean", "SD", "10%", "5%", "1%", "lower", "upper"));
    if (anyPower) {
      header.add("adjusted");
    }
    TAIL_LEVELS.forEach(level -> header.add("q" + Phrases.percent(level)));
    List<List<String>> rows = new ArrayList<>();
    for (CellResult cell : cells) {
      int first = rows.size();
      for (TestPerformance test : cell.tests()) {
        String adjusted = test.nullHolds() ? "" : rate(test.sizeAdjustedPower(), 0.05);
        List<String> moments =
            List.of(
                test.test(),
                Phrases.number(test.mean(), 4),
                Phrases.number(test.standardDeviation(), 4));
        rows.add(
            line(
                keys.size(),
                moments,
                test.rejections(),
                anyPower ? List.of(adjusted) : List.of(),
                test.criticalValues()));
        for (BootstrapPerformance bootstrap : test.bootstraps()) {
          List<String> name = List.of(test.test() + " " + Names.of(bootstrap.scheme()), "", "");
          rows.add(
              line(
                  keys.size(),
                  name,
                  bootstrap.rejections(),
                  anyPower ? List.of("") : List.of(),
                  bootstrap.criticalValueMeans()));
        }
      }
      for (int j = 0; j < keys.size(); j++) {
        rows.get(first).set(j, StudyAxes.value(cell, keys.get(j)));
      }
    }
    return new Document.Grid(header, rows, keys.size() + 1);
  }

  private static List<String> line(
      int blanks,
      List<String> start,
      Rejections rejections,
      List<String> adjusted,
      Map<Double, OptionalDouble> quantiles) {
    List<String> line = new ArrayList<>(Collections.nCopies(blanks, ""));
    line.addAll(start);
    LEVELS.forEach(level -> line.add(rate(rejections.overall(), level)));
    line.add(rate(rejections.lower(), 0.05));
    line.add(rate(rejections.upper(), 0.05));
    line.addAll(adjusted);
    TAIL_LEVELS.forEach(
        level ->
            line.add(Phrases.number(quantiles.getOrDefault(level, OptionalDouble.empty()), 3)));
    return line;
  }

  private static String rate(Map<Double, Rate> rates, double level) {
    Rate rate = rates.get(level);
    return rate == null ? "" : Text.fixed(rate.value(), 4);
  }
}
