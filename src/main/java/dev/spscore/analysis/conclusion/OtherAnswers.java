package dev.spscore.analysis.conclusion;

import dev.spscore.analysis.Wording;
import dev.spscore.result.TestResult;
import java.util.Optional;

/** The answers of the tests that ask something other than whether neighbours matter. */
final class OtherAnswers {
  private OtherAnswers() {}

  /** The test's answer in words, or empty if its question has no wording here. */
  static Optional<String> of(TestResult test, double level) {
    boolean rejects = test.rejectsAt(level);
    String answer =
        switch (DecidingTests.questionOf(test)) {
          case ASSIGNMENT ->
              rejects
                  ? "This trait is not assigned at random: group mates are "
                      + (test.statistic().orElseThrow() > 0 ? "more" : "less")
                      + " alike than chance would make them (%s). Sorting can look like a peer effect, or hide one."
                  : "No sign of sorting: this trait is spread over the groups as random assignment within the urns could spread it (%s). Groups may still be sorted by other traits.";
          case MISSPECIFIED ->
              rejects
                  ? "The error model looks misspecified: its coefficients differ from those of least squares (%s). A regressor that neighbours share may be missing."
                  : "Nothing speaks against the error model: its coefficients are close to those of least squares (%s).";
          case CORRELATED_EFFECTS ->
              rejects
                  ? "The unit effects go with the regressors (%s), so pooled and random-effects estimates are biased. Use --effects fixed."
                  : "No sign that the unit effects go with the regressors (%s), so random effects may do.";
          case OVER_TIME ->
              rejects
                  ? "A unit's errors are correlated over time, beyond any constant effect (%s). Cluster the standard errors by unit, or more widely."
                  : "No sign that a unit's errors are correlated over time, beyond any constant effect (%s).";
          default -> "";
        };
    if (answer.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        test.pValue().isEmpty()
            ? "No conclusion: %s is undefined, because %s."
                .formatted(test.test(), test.reason().orElseThrow())
            : answer.formatted(
                Wording.cite(test, level) + (test.cautions().isEmpty() ? "" : ", marked !")));
  }
}
