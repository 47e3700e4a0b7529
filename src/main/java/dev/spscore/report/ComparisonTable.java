package dev.spscore.report;

import dev.spscore.InputException;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/** Fits side by side, as the cells that every format shows. */
final class ComparisonTable {
  static final String ROWS = "Observations";
  static final String UNITS = "Units";
  static final String GROUPS = "Groups";
  static final String AIC = "AIC";

  private static final double[] STARS = {0.1, 0.05, 0.01};

  final List<ComparedFit> fits;
  final List<String> names;
  final ComparisonStyle style;

  /** One cell of the table. Numbers are told apart from users' text, which may need escaping. */
  record Cell(String text, boolean isNumber, int stars) {
    static final Cell EMPTY = new Cell("", false, 0);

    static Cell words(String text) {
      return new Cell(text, false, 0);
    }

    static Cell number(String text) {
      return new Cell(text, true, 0);
    }

    String plain() {
      return text + "*".repeat(stars);
    }
  }

  record Line(String label, List<Cell> cells) {}

  /** Lines that belong together, perhaps under a title. */
  record Block(String title, List<Line> lines) {}

  ComparisonTable(List<ComparedFit> fits, ComparisonStyle style) {
    this.fits = fits;
    this.style = style;
    if (!style.names().isEmpty() && style.names().size() != fits.size()) {
      throw new InputException(
          "--names has %s, and there are %s to compare."
              .formatted(
                  Text.count(style.names().size(), "name"), Text.count(fits.size(), "result")));
    }
    if (Set.copyOf(style.names()).size() < style.names().size()) {
      throw new InputException("--names has a name twice. Give each column its own.");
    }
    names =
        style.names().isEmpty() ? Lists.of(fits.size(), at -> "(" + (at + 1) + ")") : style.names();
    requireKnown(
        "estimate",
        style.terms(),
        union(
            fit ->
                fit.estimates().values().stream().flatMap(own -> own.keySet().stream()).toList()));
    requireKnown("test", style.tests(), union(fit -> fit.tests().keySet()));
  }

  private static void requireKnown(String kind, List<String> chosen, List<String> known) {
    for (String name : Lists.filter(chosen, each -> !known.contains(each))) {
      throw new InputException(
          "None of the results has the %s %s. %s"
              .formatted(
                  kind,
                  Text.quote(name),
                  known.isEmpty()
                      ? "Add the JSON of a diagnosis, or fit with --wald."
                      : Names.hint(name, known)));
    }
  }

  List<String> union(Function<ComparedFit, Collection<String>> ofEach) {
    return fits.stream().flatMap(fit -> ofEach.apply(fit).stream()).distinct().toList();
  }

  List<String> terms(ComparedFit.Section section) {
    List<String> all = union(fit -> fit.estimates().getOrDefault(section, Map.of()).keySet());
    return style.terms().isEmpty() ? all : Lists.filter(style.terms(), all::contains);
  }

  List<String> tests() {
    return style.tests().isEmpty() ? union(ComparedFit::usualTests) : style.tests();
  }

  /** The table's blocks: the estimates, and then each fit's facts, measures and tests. */
  List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    for (ComparedFit.Section section : ComparedFit.Section.values()) {
      List<Line> lines = new ArrayList<>();
      for (String term : terms(section)) {
        Function<ComparedFit, Optional<ComparedFit.Figure>> own =
            fit -> Optional.ofNullable(fit.estimates().getOrDefault(section, Map.of()).get(term));
        lines.add(
            line(
                term,
                fit -> own.apply(fit).map(figure -> starred(figure.estimate(), figure.pValue()))));
        lines.add(
            line(
                "",
                fit ->
                    own.apply(fit)
                        .map(figure -> beneath(figure, style.intervals() || fit.weakLag()))));
      }
      blocks.add(
          new Block(
              section.compareTo(ComparedFit.Section.DIRECT) < 0
                  ? ""
                  : Text.capitalized(Names.of(section)) + " impacts",
              lines));
    }
    blocks.add(new Block("", facts()));
    blocks.add(
        new Block(
            "",
            Lists.map(
                union(fit -> fit.measures().keySet()),
                name ->
                    line(
                        name,
                        fit ->
                            Optional.ofNullable(fit.measures().get(name))
                                .map(value -> measure(name, value))))));
    blocks.add(
        new Block(
            "Tests (p-values)",
            Lists.map(
                tests(),
                name ->
                    line(
                        name,
                        fit -> Optional.ofNullable(fit.tests().get(name)).map(this::pValue)))));
    return Lists.filter(
        Lists.map(
            blocks,
            block ->
                new Block(
                    block.title,
                    Lists.filter(
                        block.lines,
                        line ->
                            line.cells.stream().anyMatch(cell -> !cell.text.isEmpty())
                                || isTerm(line)))),
        block -> !block.lines.isEmpty());
  }

  /**
   * Whether the line is a term's. Such a line stays even without an estimate, as the line beneath
   * may hold its interval.
   */
  private boolean isTerm(Line line) {
    return Arrays.stream(ComparedFit.Section.values())
        .anyMatch(section -> terms(section).contains(line.label));
  }

  List<Line> facts() {
    return Lists.concat(
        Lists.map(
            union(fit -> fit.facts().keySet()),
            name -> line(name, fit -> Optional.ofNullable(fit.facts().get(name)).map(Cell::words))),
        Lists.map(
            union(ComparedFit::effects),
            set ->
                line(
                    set + " effects",
                    fit -> Optional.of(Cell.words(fit.effects().contains(set) ? "yes" : "no")))));
  }

  private Line line(String label, Function<ComparedFit, Optional<Cell>> cell) {
    return new Line(label, Lists.map(fits, fit -> cell.apply(fit).orElse(Cell.EMPTY)));
  }

  /** The value to the style's digits, or to more where fewer than two would be significant. */
  private String number(double value) {
    return Double.isNaN(value)
        ? ""
        : value != 0 && Math.abs(value) < Math.pow(10, 1 - style.digits())
            ? Text.significant(value, 2)
            : Text.fixed(value, style.digits());
  }

  private Cell starred(double estimate, double p) {
    return new Cell(
        number(estimate),
        true,
        Double.isNaN(estimate) ? 0 : (int) Arrays.stream(STARS).filter(level -> p < level).count());
  }

  private Cell beneath(ComparedFit.Figure figure, boolean interval) {
    if (!interval) {
      return Cell.number(
          Double.isNaN(figure.standardError()) ? "" : "(" + number(figure.standardError()) + ")");
    }
    DoubleFunction<String> end = value -> Double.isNaN(value) ? "no bound" : number(value);
    return Cell.number(
        Double.isNaN(figure.low()) && Double.isNaN(figure.high())
            ? ""
            : "[" + end.apply(figure.low()) + ", " + end.apply(figure.high()) + "]");
  }

  private Cell measure(String name, double value) {
    return Cell.number(
        Double.isNaN(value)
            ? ""
            : List.of(ROWS, UNITS, GROUPS).contains(name)
                ? Text.whole((long) value)
                : Text.fixed(value, Math.abs(value) > 1 ? 1 : 3));
  }

  private Cell pValue(ComparedFit.Test test) {
    return Cell.words(
        Double.isNaN(test.pValue())
            ? "undefined"
            : (test.pValue() < 0.001 ? "<0.001" : Text.fixed(test.pValue(), 3))
                + (test.doubtful() ? " !" : ""));
  }

  /** The sentences under the table that say how to read it. */
  List<String> footing() {
    List<String> lines = new ArrayList<>();
    if (Arrays.stream(ComparedFit.Section.values())
        .anyMatch(section -> !terms(section).isEmpty())) {
      lines.addAll(footingOfEstimates());
    }
    if (fits.stream()
        .anyMatch(
            fit ->
                tests().stream()
                    .map(fit.tests()::get)
                    .anyMatch(test -> test != null && test.doubtful()))) {
      lines.add("! The diagnosis doubts this test on these data.");
    }
    return lines;
  }

  private List<String> footingOfEstimates() {
    List<String> lines = new ArrayList<>();
    List<ComparedFit> withIntervals = Lists.filter(fits, fit -> style.intervals() || fit.weakLag());
    if (withIntervals.size() < fits.size()) {
      lines.add("Standard errors in parentheses.");
    }
    if (!withIntervals.isEmpty()) {
      String coverage =
          String.join(
              " or ",
              withIntervals.stream()
                  .map(fit -> Text.significant(100 * (1 - fit.level()), 4) + "%")
                  .distinct()
                  .toList());
      lines.add(
          coverage
              + " intervals in brackets"
              + (style.intervals() ? "." : ", where the lag is weakly identified."));
    }
    if (!terms(ComparedFit.Section.TOTAL).isEmpty()) {
      lines.add("With a lag, a regressor's effect is its total impact, not its coefficient.");
    }
    lines.add("* p < 0.1, ** p < 0.05, *** p < 0.01.");
    return lines;
  }
}
