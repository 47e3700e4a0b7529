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
    String cells = Text.count(study.cells().size(), "cell");
    String replications = Lists.join(" or ", counts, count -> Text.whole(count)) + " replications";
    StudyCharts charts = new StudyCharts(study.cells(), axes);
    Document document =
        new Document(study.title())
            .fact("Study", study.title() + "; " + cells + " of " + replications)
            .fact("Design", axes.common())
            .charts("Size", charts::size)
            .charts("Power", charts::power);
    axes.tables().forEach((heading, own) -> addTable(document, heading, own));
    String error = Text.significant(Math.sqrt(0.05 * 0.95 / counts.get(0)), 2);
    document.heading("Reading the tables");
    document.aside(
        "",
        "10%, 5% and 1% are rejection rates at those nominal levels; lower and upper are one-sided rates at 5%. Adjusted is the power at 5% with critical values"
            + " simulated under the test's null. The last four columns are quantiles of the statistic. A line with a scheme, such as rr, is that bootstrap's, and its"
            + " quantiles are its mean critical values. A rate of 0.05 has a standard error of "
            + error
            + ".");
    study.execution().ifPresent(ran -> document.aside("Ran", Phrases.execution(ran) + "."));
    return document.warnings(study.notes()).notes(study.notes());
  }

  private void addTable(Document document, String heading, List<CellResult> cells) {
    List<String> keys = axes.rowKeys();
    boolean anyPower = StudyAxes.anyPower(cells);
    List<String> header = new ArrayList<>(Lists.map(keys, key -> key.replace('_', '-')));
    header.addAll(List.of("test", "mean", "SD", "10%", "5%", "1%", "lower", "upper"));
    if (anyPower) {
      header.add("adjusted");
    }
    TAIL_LEVELS.forEach(level -> header.add("q" + Phrases.percent(level)));
    Document.Grid grid =
        document.grid(heading.isEmpty() ? "Results" : heading, keys.size() + 1, header);
    List<String> blanks = Collections.nCopies(keys.size(), "");
    for (CellResult cell : cells) {
      // Only a cell's first line shows its settings.
      List<String> start = Lists.map(keys, key -> StudyAxes.value(cell, key));
      for (TestPerformance test : cell.tests()) {
        for (List<String> line : lines(test, anyPower)) {
          grid.rows().add(Lists.concat(start, line));
          start = blanks;
        }
      }
    }
  }

  /** The test's own line, and one for each of its bootstraps. */
  private static List<List<String>> lines(TestPerformance test, boolean anyPower) {
    String mean = Phrases.number(test.mean(), 4);
    String spread = Phrases.number(test.standardDeviation(), 4);
    String power = test.nullHolds() ? "" : rate(test.sizeAdjustedPower(), 0.05);
    List<List<String>> lines = new ArrayList<>();
    lines.add(
        line(
            List.of(test.test(), mean, spread),
            test.rejections(),
            anyPower ? List.of(power) : List.of(),
            test.criticalValues()));
    for (BootstrapPerformance bootstrap : test.bootstraps()) {
      List<String> name = List.of(test.test() + " " + Names.of(bootstrap.scheme()), "", "");
      List<String> blank = anyPower ? List.of("") : List.of();
      lines.add(line(name, bootstrap.rejections(), blank, bootstrap.criticalValueMeans()));
    }
    return lines;
  }

  private static List<String> line(
      List<String> start,
      Rejections rejections,
      List<String> adjusted,
      Map<Double, OptionalDouble> quantiles) {
    List<String> line = new ArrayList<>(start);
    LEVELS.forEach(level -> line.add(rate(rejections.overall(), level)));
    line.add(rate(rejections.lower(), 0.05));
    line.add(rate(rejections.upper(), 0.05));
    line.addAll(adjusted);
    TAIL_LEVELS.forEach(level -> line.add(Phrases.quantile(quantiles, level)));
    return line;
  }

  private static String rate(Map<Double, Rate> rates, double level) {
    Rate rate = rates.get(level);
    return rate == null ? "" : Text.fixed(rate.value(), 4);
  }
}
