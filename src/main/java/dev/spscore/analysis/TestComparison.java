package dev.spscore.analysis;

import dev.spscore.result.Conclusion;
import dev.spscore.result.TestResult;
import dev.spscore.statistic.Question;
import java.util.List;
import java.util.Optional;

/**
 * Tells the kind of dependence from the tests that were named, and no others, in the manner of
 * Anselin, Bera, Florax and Yoon (1996).
 */
record TestComparison(List<TestResult> tests, Gate gate, double level, Optional<String> fitFlags) {
  Finding find() {
    Optional<TestResult> error = gate.asking(Question.ERROR);
    Optional<TestResult> lag = gate.asking(Question.LAG);
    Optional<Finding> conditional = pair("lm-error-given-lag", "lm-lag-given-error", true);
    if (conditional.isPresent()) {
      return conditional.get();
    }
    if (error.isEmpty() && lag.isEmpty()) {
      return Finding.undecided("A joint test cannot tell a lag from error dependence.", fitFlags);
    }
    if (gate.rejecting().size() == 1) {
      boolean isError = error.filter(gate.rejecting()::contains).isPresent();
      String other = isError ? "a lag" : "error dependence";
      return chosen(
          isError,
          (isError ? lag : error)
              .map(
                  test ->
                      "The test for %s does not (%s)."
                          .formatted(other, Wording.cite(test, gate.level())))
              .orElse(
                  "No defined test for %s alone was run, and %s would make this one reject too."
                      .formatted(other, other)),
          List.of());
    }
    return pair("robust-lm-error", "robust-lm-lag", false)
        .or(
            () ->
                named("het-robust-lag")
                    .filter(test -> !test.rejectsAt(level))
                    .map(
                        test ->
                            chosen(
                                true,
                                "Allowing for that, nothing points to a lag ("
                                    + Wording.cite(test, level)
                                    + ").",
                                List.of(test))))
        .or(() -> remains("lm-error-given-lag", true))
        .or(() -> remains("lm-lag-given-error", false))
        .orElseGet(
            () ->
                Finding.undecided(
                    "The tests that were run cannot tell a lag from error dependence; without --tests, their likelihoods are compared.",
                    fitFlags));
  }

  private Optional<Finding> remains(String conditional, boolean isError) {
    return named(conditional)
        .filter(test -> test.rejectsAt(level))
        .map(
            test ->
                chosen(
                    isError,
                    "It remains when the other kind is allowed for ("
                        + Wording.cite(test, level)
                        + "). The other may be there too.",
                    List.of(test)));
  }

  private Optional<TestResult> named(String name) {
    return tests.stream()
        .filter(
            test ->
                test.test().replaceFirst("^(fe|pooled)-", "").equals(name)
                    && test.pValue().isPresent())
        .findFirst();
  }

  /** By two tests that each allow for the other kind: at any strength, or only if it is weak. */
  private Optional<Finding> pair(String errorName, String lagName, boolean atAnyStrength) {
    return named(errorName)
        .flatMap(
            error ->
                named(lagName)
                    .map(
                        lag -> {
                          List<TestResult> both = List.of(error, lag);
                          String cited = " (" + Wording.cite(both, level) + ")";
                          if (error.rejectsAt(level) != lag.rejectsAt(level)) {
                            return chosen(
                                error.rejectsAt(level),
                                "It remains when the other kind is allowed for, and the other does not"
                                    + cited
                                    + ".",
                                both);
                          }
                          if (!error.rejectsAt(level)) {
                            return chosen(
                                error.pValue().orElseThrow() < lag.pValue().orElseThrow(),
                                "Neither kind remains when the other is allowed for"
                                    + cited
                                    + ", so this is only the likelier.",
                                both);
                          }
                          return Finding.of(
                              atAnyStrength
                                  ? Conclusion.Verdict.BOTH
                                  : Conclusion.Verdict.UNDECIDED,
                              atAnyStrength
                                  ? "Each kind remains when the other is allowed for" + cited + "."
                                  : "Both robust tests reject"
                                      + cited
                                      + ", as they also do when one kind alone is strong; without --tests, the likelihoods are compared.",
                              both,
                              fitFlags);
                        }));
  }

  private Finding chosen(boolean isError, String reason, List<TestResult> told) {
    return Finding.of(
        isError ? Conclusion.Verdict.ERROR : Conclusion.Verdict.LAG, reason, told, fitFlags);
  }
}
