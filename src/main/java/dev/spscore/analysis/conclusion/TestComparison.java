package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.Wording;
import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Question;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tells the kind of dependence from the tests that were named, and no others, in the manner of
 * Anselin, Bera, Florax and Yoon (1996).
 */
record TestComparison(
    List<TestResult> tests,
    DecidingTests decisive,
    double level,
    Optional<Map<String, String>> fitFlags) {
  Finding find() {
    Optional<TestResult> error = decisive.asking(Question.ERROR);
    Optional<TestResult> lag = decisive.asking(Question.LAG);
    Optional<Finding> conditional = pair("lm-error-given-lag", "lm-lag-given-error", true);
    if (conditional.isPresent()) {
      return conditional.get();
    }
    if (error.isEmpty() && lag.isEmpty()) {
      return Finding.undecided("A joint test cannot tell a lag from error dependence.", fitFlags);
    }
    if (decisive.rejecting().size() == 1) {
      boolean isError = error.filter(decisive.rejecting()::contains).isPresent();
      String other = isError ? "a lag" : "error dependence";
      return chosen(
          isError,
          (isError ? lag : error)
              .map(
                  test ->
                      "The test for %s does not (%s)."
                          .formatted(other, Wording.cite(test, decisive.level())))
              .orElse(
                  "No defined test for %s alone was run, and %s would make this one reject too."
                      .formatted(other, other)),
          List.of());
    }
    String cannotTell =
        "The tests that were run cannot tell a lag from error dependence; without --tests, their likelihoods are compared.";
    return pair("robust-lm-error", "robust-lm-lag", false)
        .or(this::noLagBesideErrors)
        .or(() -> remains("lm-error-given-lag", true))
        .or(() -> remains("lm-lag-given-error", false))
        .orElseGet(() -> Finding.undecided(cannotTell, fitFlags));
  }

  private Optional<Finding> noLagBesideErrors() {
    String reason = "Allowing for that, nothing points to a lag (%s).";
    return named("het-robust-lag")
        .filter(test -> !test.rejectsAt(level))
        .map(test -> chosen(true, reason.formatted(Wording.cite(test, level)), List.of(test)));
  }

  private Optional<Finding> remains(String conditional, boolean isError) {
    String reason =
        "It remains when the other kind is allowed for (%s). The other may be there too.";
    return named(conditional)
        .filter(test -> test.rejectsAt(level))
        .map(test -> chosen(isError, reason.formatted(Wording.cite(test, level)), List.of(test)));
  }

  private Optional<TestResult> named(String name) {
    return tests.stream()
        .filter(
            test ->
                test.test().replaceFirst("^(fe|pooled)-", "").equals(name)
                    && test.pValue().isPresent())
        .findFirst();
  }

  /**
   * The finding from two tests that each allow for the other kind of dependence: at any strength,
   * or only if it is weak. Empty unless both tests have a p-value.
   */
  private Optional<Finding> pair(String errorName, String lagName, boolean atAnyStrength) {
    return named(errorName)
        .flatMap(error -> named(lagName).map(lag -> pair(error, lag, atAnyStrength)));
  }

  private Finding pair(TestResult error, TestResult lag, boolean atAnyStrength) {
    List<TestResult> both = List.of(error, lag);
    String cited = " (" + Wording.cite(both, level) + ")";
    if (error.rejectsAt(level) != lag.rejectsAt(level)) {
      String reason = "It remains when the other kind is allowed for, and the other does not%s.";
      return chosen(error.rejectsAt(level), reason.formatted(cited), both);
    }
    if (!error.rejectsAt(level)) {
      return chosen(
          error.pValue().orElseThrow() < lag.pValue().orElseThrow(),
          "Neither kind remains when the other is allowed for"
              + cited
              + ", so this is only the likelier.",
          both);
    }
    if (atAnyStrength) {
      String reason = "Each kind remains when the other is allowed for" + cited + ".";
      return Finding.of(Conclusion.Verdict.BOTH, reason, both, fitFlags);
    }
    String reason =
        "Both robust tests reject%s, as they also do when one kind alone is strong; without --tests, the likelihoods are compared.";
    return Finding.of(Conclusion.Verdict.UNDECIDED, reason.formatted(cited), both, fitFlags);
  }

  private Finding chosen(boolean isError, String reason, List<TestResult> told) {
    return Finding.of(
        isError ? Conclusion.Verdict.ERROR : Conclusion.Verdict.LAG, reason, told, fitFlags);
  }
}
