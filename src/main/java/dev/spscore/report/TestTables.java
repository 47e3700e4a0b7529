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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * The tests of a diagnosis as tables: those behind the conclusion, and then the rest by question.
 */
record TestTables(DiagnosisResult result) {
  void addDeciding(Document document) {
    List<TestResult> deciding = result.conclusion().tests();
    if (!deciding.isEmpty()) {
      boolean bootstrapped = anyBootstrap(deciding);
      document
          .add(
              new Document.Heading(
                  "The tests behind it%s"
                      .formatted(
                          deciding.get(0).details().containsKey("by_period")
                              ? ", with effects for each period"
                              : "")))
          .add(
              new Document.Grid(
                  header(bootstrapped), Lists.map(deciding, test -> row(test, bootstrapped)), 1));
      deciding.stream()
          .map(test -> test.details().getOrDefault("divided_by", 1.0))
          .filter(factor -> factor >= 1.05)
          .findFirst()
          .ifPresent(
              factor ->
                  document.say(
                      "",
                      "The likelihood ratios are divided by %s, to allow for unequal variances%s"
                          .formatted(
                              Text.significant(factor, 2),
                              result.sample().periods() > 1 ? " and correlation over time." : "."),
                      Document.Tone.ASIDE));
    }
  }

  void addOthers(Document document) {
    List<TestResult> others =
        Lists.filter(result.tests(), test -> !result.conclusion().tests().contains(test));
    boolean bootstrapped = anyBootstrap(others);
    List<List<String>> rows = new ArrayList<>();
    for (Question question : Question.values()) {
      List<TestResult> asking =
          Lists.filter(others, test -> Catalogue.named(test.test()).question() == question);
      if (!asking.isEmpty()) {
        rows.add(List.of(question.wording()));
        asking.forEach(test -> rows.add(row(test, bootstrapped)));
      }
    }
    if (!rows.isEmpty()) {
      document
          .add(
              new Document.Heading(
                  result.conclusion().tests().isEmpty() ? "Tests" : "The other tests"))
          .add(new Document.Grid(header(bootstrapped), rows, 1));
    }
    explainStars(document);
    explainCautions(document);
    addDetails(document);
  }

  private static boolean anyBootstrap(List<TestResult> tests) {
    return tests.stream().anyMatch(test -> test.bootstrap().isPresent());
  }

  private static List<String> header(boolean bootstrapped) {
    List<String> header = new ArrayList<>(List.of("test", "statistic", "null law", "p-value"));
    if (bootstrapped) {
      header.addAll(List.of("bootstrap p", "5% critical values", "scheme"));
    }
    header.add("");
    return header;
  }

  private void explainStars(Document document) {
    List<TestResult> tests = result.tests();
    double level = result.conclusion().level();
    String side =
        tests.stream()
            .filter(test -> !isUpperOnly(test))
            .findFirst()
            .map(
                test ->
                    " Signed tests are %s%s"
                        .formatted(
                            sideWording(test.alternative()),
                            tests.stream()
                                    .anyMatch(
                                        each -> Catalogue.named(each.test()).hasUpperTailOnly())
                                ? ", but for those marked upper."
                                : "."))
            .orElse("");
    document.say(
        "",
        "* rejects at "
            + Phrases.percent(level)
            + (tests.stream().anyMatch(test -> test.hasBootstrapFor(level))
                ? ", by the bootstrap where there is one."
                : ".")
            + side,
        Document.Tone.ASIDE);
  }

  private void explainCautions(Document document) {
    Map<Caution, List<String>> marked = new LinkedHashMap<>();
    for (TestResult test : result.tests()) {
      for (Caution caution : test.cautions()) {
        marked.computeIfAbsent(caution, key -> new ArrayList<>()).add(test.test());
      }
    }
    marked.forEach(
        (caution, names) ->
            document.say(
                "! " + caution.cause(),
                (marked.keySet().stream()
                                .filter(other -> other.cause().equals(caution.cause()))
                                .count()
                            > 1
                        ? "(" + String.join(", ", names) + ") "
                        : "")
                    + caution.text(),
                Document.Tone.ASIDE));
  }

  private void addDetails(Document document) {
    List<TestResult> tests = result.tests();
    tests.stream()
        .map(TestResult::details)
        .filter(details -> details.containsKey("moran_i"))
        .findFirst()
        .ifPresent(
            moran ->
                document.say(
                    "Moran's I",
                    "%s, with null mean %s and variance %s."
                        .formatted(
                            figure(moran, "moran_i"),
                            figure(moran, "moran_mean"),
                            figure(moran, "moran_variance")),
                    Document.Tone.ASIDE));
    result
        .execution()
        .ifPresent(
            execution -> {
              BootstrapResult first =
                  tests.stream()
                      .flatMap(test -> test.bootstrap().stream())
                      .findFirst()
                      .orElseThrow();
              document.say(
                  "Bootstrap",
                  Text.count(first.replications(), "replication")
                      + ", seed "
                      + first.seed()
                      + ", "
                      + Phrases.execution(execution)
                      + ".",
                  Document.Tone.ASIDE);
            });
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

  private static String figure(Map<String, Double> details, String name) {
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
    String causes = Lists.join(", ", test.cautions(), Caution::cause);
    row.add(
        (test.rejectsAt(result.conclusion().level()) ? "*" : " ")
            + (causes.isEmpty() ? "" : " ! " + causes));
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
}
