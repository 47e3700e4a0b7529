package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.Wording;
import dev.spscore.result.Brief;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Question;
import dev.spscore.support.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The words of a conclusion that finds no dependence.
 *
 * @param named whether the user chose the tests
 * @param generalized whether the model is a logit, probit or Poisson one, which has no test for a
 *     lag
 */
record NothingFoundWords(
    List<TestResult> tests,
    DecidingTests decisive,
    double level,
    boolean named,
    boolean generalized) {
  private static final String UNSEEN =
      "Weak dependence may have gone unseen, but no spatial model is called for.";

  /** The conclusion's text where no test could decide. */
  String untested() {
    List<String> answers =
        tests.stream().map(test -> OtherAnswers.of(test, level)).flatMap(Optional::stream).toList();
    return answers.isEmpty() ? noTest() : String.join(" ", answers);
  }

  private String noTest() {
    return tests.stream()
        .filter(DecidingTests::couldDecide)
        .sorted(Comparator.comparing(test -> !DecidingTests.isRobust(test)))
        .filter(test -> test.reason().isPresent())
        .findFirst()
        .map(
            test ->
                "No conclusion: %s is undefined, because %s."
                    .formatted(test.test(), test.reason().orElseThrow()))
        .orElse(
            "No conclusion: none of the tests that were run ("
                + Wording.names(tests)
                + ") is one of independence against a lag or error dependence.");
  }

  private String direction() {
    return switch (decisive.side()) {
      case TWO_SIDED -> "";
      case GREATER -> "positive ";
      case LESS -> "negative ";
    };
  }

  /** The conclusion's text where the deciding tests ran, and none rejects. */
  String argument() {
    return "No "
        + direction()
        + "spatial dependence found: "
        + Wording.cite(decisive.tests(), decisive.level())
        + ", above "
        + Wording.percent(decisive.level())
        + "."
        + Lists.join("", notTested(), text -> " " + text)
        + decisive
            .context()
            .map(
                test ->
                    " Nor is there clear evidence that the neighbours' regressors matter (%s, above %s)."
                        .formatted(
                            Wording.cite(test, decisive.contextLevel()),
                            Wording.percent(decisive.contextLevel())))
            .orElse("")
        + " "
        + UNSEEN;
  }

  Brief brief() {
    boolean starred =
        Lists.concat(decisive.tests(), decisive.context().stream().toList()).stream()
            .anyMatch(test -> test.rejectsAt(level));
    List<String> shared =
        starred
            ? List.of(
                "A test below has a star, but the tests share the level of %s, and none meets its part."
                    .formatted(Wording.percent(level)))
            : List.of();
    return new Brief(
        "The tests find no %sdependence between neighbours.".formatted(direction()),
        Map.of(),
        Stream.of(notTested(), shared, List.of(UNSEEN)).flatMap(List::stream).toList());
  }

  private List<String> notTested() {
    List<String> gaps = new ArrayList<>();
    boolean joint = decisive.asking(Question.JOINT).isPresent();
    if (!direction().isEmpty()) {
      gaps.add("The tests were one-sided, and say nothing of the other sign.");
    }
    if (!joint && !generalized && decisive.asking(Question.LAG).isEmpty()) {
      gaps.add("No defined test for a lag alone was run.");
    }
    if (!joint && decisive.asking(Question.ERROR).isEmpty()) {
      gaps.add(
          named
              ? "No defined test for error dependence alone was run."
              : "Error dependence cannot be tested, as the effects take up whatever neighbours share.");
    }
    return gaps;
  }
}
