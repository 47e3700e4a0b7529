package dev.spscore.report;

import static java.util.Objects.requireNonNull;

import dev.spscore.analysis.DiagnosisResult;
import dev.spscore.option.Alternative;
import dev.spscore.result.BootstrapResult;
import dev.spscore.result.Caution;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Catalogue;
import dev.spscore.statistic.Question;
import dev.spscore.support.Lists;
import dev.spscore.support.Names;
import dev.spscore.support.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The tests of a diagnosis as tables: those behind the conclusion, and then the rest by question.
 */
record TestTables(DiagnosisResult result, Document document) {
  static final List<String> HEADER = List.of("test", "statistic", "null law", "p-value");

  /**
   * Adds the tests behind the conclusion, and then the tests that the user named or whose bootstrap
   * was asked for.
   */
  void addChosen() {
    // The table of models says more than the two likelihood ratios do.
    List<TestResult> deciding =
        Lists.filter(
            result.conclusion().tests(), test -> !test.details().containsKey("divided_by"));
    if (!deciding.isEmpty()) {
      boolean bootstrapped = anyBootstrap(deciding);
      boolean byPeriod = deciding.get(0).details().containsKey("by_period");
      Document.Grid grid =
          document.grid(
              "The tests behind it" + (byPeriod ? ", with effects for each period" : ""),
              1,
              header(bootstrapped));
      deciding.forEach(test -> grid.rows().add(row(test, bootstrapped)));
    }
    List<TestResult> asked = areAskedFor() ? others() : List.of();
    addByQuestion(asked);
    List<TestResult> shown = Lists.concat(deciding, asked);
    if (!shown.isEmpty()) {
      explainStars(shown);
    }
    explain(shown);
    addExecution();
  }

  private boolean areAskedFor() {
    return result.named()
        || result.execution().isPresent()
        || result.conclusion().tests().isEmpty();
  }

  private List<TestResult> others() {
    return Lists.filter(result.tests(), test -> !result.conclusion().tests().contains(test));
  }

  /** Adds the tests that {@link #addChosen} leaves out. */
  void addOthers() {
    if (!areAskedFor()) {
      addByQuestion(others());
      explain(others());
    }
  }

  private void addByQuestion(List<TestResult> others) {
    if (!others.isEmpty()) {
      boolean bootstrapped = anyBootstrap(others);
      String heading = result.conclusion().tests().isEmpty() ? "Tests" : "The other tests";
      Document.Grid grid = document.grid(heading, 1, header(bootstrapped));
      for (Question question : Question.values()) {
        List<TestResult> asking =
            Lists.filter(others, test -> Catalogue.named(test.test()).question() == question);
        if (!asking.isEmpty()) {
          grid.row(question.wording());
          asking.forEach(test -> grid.rows().add(row(test, bootstrapped)));
        }
      }
    }
  }

  private static boolean anyBootstrap(List<TestResult> tests) {
    return tests.stream().anyMatch(test -> test.bootstrap().isPresent());
  }

  private static List<String> header(boolean bootstrapped) {
    List<String> header = new ArrayList<>(HEADER);
    if (bootstrapped) {
      header.addAll(List.of("bootstrap p", "5% critical values", "scheme"));
    }
    header.add("");
    return header;
  }

  private void explainStars(List<TestResult> tests) {
    double level = result.conclusion().level();
    boolean bootstrapped = tests.stream().anyMatch(test -> test.hasBootstrapFor(level));
    String text = "* rejects at " + Phrases.percent(level);
    text += bootstrapped ? ", by the bootstrap where there is one." : ".";
    List<TestResult> signed = Lists.filter(tests, test -> !isUpperOnly(test));
    if (!signed.isEmpty()) {
      Alternative side = signed.get(0).alternative();
      boolean anyUpper =
          tests.stream()
              .anyMatch(
                  test ->
                      test.degreesOfFreedom().isEmpty()
                          && Catalogue.named(test.test()).hasUpperTailOnly());
      text += " Signed tests are ";
      text += side == Alternative.TWO_SIDED ? "two-sided" : "one-sided (" + Names.of(side) + ")";
      text += anyUpper ? ", but for those marked upper." : ".";
    }
    document.aside("", text);
  }

  private void explainCautions(List<TestResult> tests) {
    Map<Caution, List<String>> marked = new LinkedHashMap<>();
    for (TestResult test : tests) {
      for (Caution caution : test.cautions()) {
        marked.computeIfAbsent(caution, key -> new ArrayList<>()).add(test.test());
      }
    }
    List<String> causes = Lists.map(marked.keySet(), Caution::cause);
    marked.forEach(
        (caution, names) -> {
          boolean ambiguous = Collections.frequency(causes, caution.cause()) > 1;
          String which = ambiguous ? "(" + String.join(", ", names) + ") " : "";
          document.aside("! " + caution.cause(), which + caution.text());
        });
  }

  private void explain(List<TestResult> tests) {
    explainCautions(tests);
    List<TestResult> morans = Lists.filter(tests, test -> test.details().containsKey("moran_i"));
    if (!morans.isEmpty()) {
      Map<String, Double> moran = morans.get(0).details();
      document.aside(
          "Moran's I",
          "%s, with null mean %s and variance %s."
              .formatted(
                  figure(moran, "moran_i"),
                  figure(moran, "moran_mean"),
                  figure(moran, "moran_variance")));
    }

    Map<String, String> undefined = new LinkedHashMap<>();
    for (TestResult test : tests) {
      test.reason()
          .ifPresent(reason -> undefined.merge(reason, test.test(), (a, b) -> a + ", " + b));
    }
    undefined.forEach(
        (reason, names) ->
            document.say("Undefined", names + ": " + reason + ".", Document.Tone.WARNING));
  }

  private void addExecution() {
    result
        .execution()
        .ifPresent(
            ran -> {
              BootstrapResult first =
                  result.tests().stream()
                      .flatMap(test -> test.bootstrap().stream())
                      .findFirst()
                      .orElseThrow();
              document.aside(
                  "Bootstrap",
                  "%s, seed %s, %s."
                      .formatted(
                          Text.count(first.replications(), "replication"),
                          first.seed(),
                          Phrases.execution(ran)));
            });
  }

  private static String figure(Map<String, Double> details, String name) {
    return Text.significant(requireNonNull(details.get(name)), 4);
  }

  private static boolean isUpperOnly(TestResult test) {
    return test.distribution().startsWith("chi2")
        || Catalogue.named(test.test()).hasUpperTailOnly();
  }

  /** The cells under {@link #HEADER}. */
  static List<String> asymptotic(TestResult test) {
    String statistic =
        test.statistic().isPresent() ? Phrases.number(test.statistic(), 4) : "undefined";
    return List.of(test.test(), statistic, law(test), Phrases.pValue(test.pValue()));
  }

  private List<String> row(TestResult test, boolean withBootstrap) {
    List<String> row = new ArrayList<>(asymptotic(test));
    if (withBootstrap) {
      row.addAll(
          test.bootstrap().map(own -> cells(own, test.alternative())).orElse(List.of("", "", "")));
    }
    String causes = Lists.join(", ", test.cautions(), Caution::cause);
    String star = test.rejectsAt(result.conclusion().level()) ? "*" : " ";
    row.add(causes.isEmpty() ? star : star + " ! " + causes);
    return row;
  }

  static String law(TestResult test) {
    if (test.degreesOfFreedom().isPresent()) {
      return "chi2(" + test.degreesOfFreedom().getAsInt() + ")";
    }
    return test.distribution().equals("normal")
        ? (isUpperOnly(test) ? "N(0,1) upper" : "N(0,1)")
        : test.distribution();
  }

  private static List<String> cells(BootstrapResult bootstrap, Alternative side) {
    List<Double> levels =
        side == Alternative.TWO_SIDED
            ? List.of(0.025, 0.975)
            : List.of(side == Alternative.LESS ? 0.05 : 0.95);
    List<String> values =
        Lists.map(levels, level -> Phrases.quantile(bootstrap.criticalValues(), level));
    String critical = String.join(", ", Lists.filter(values, text -> !text.isEmpty()));
    return List.of(Phrases.pValue(bootstrap.pValue()), critical, Names.of(bootstrap.scheme()));
  }
}
