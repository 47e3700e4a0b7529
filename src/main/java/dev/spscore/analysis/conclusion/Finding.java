package dev.spscore.analysis.conclusion;

import dev.spscore.option.Model;
import dev.spscore.result.Channels;
import dev.spscore.result.Conclusion;
import dev.spscore.result.Rival;
import dev.spscore.result.TestResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The kind of dependence, as found by comparing tests or likelihoods.
 *
 * @param reason a sentence or two on how it was found
 * @param tests the tests that told the kinds apart
 * @param model the model to fit next
 * @param fitFlags the flags that {@code fit} needs beside the model; empty if no fit would be
 *     unbiased
 * @param comparison empty unless the likelihoods were compared
 */
public record Finding(
    Conclusion.Verdict verdict,
    String reason,
    List<TestResult> tests,
    Model model,
    Optional<Map<String, String>> fitFlags,
    Optional<Comparison> comparison) {
  /**
   * What comparing the likelihoods adds to a finding.
   *
   * @param estimates as in {@link Conclusion}
   * @param sizes the chosen model's parameters, the spatial ones as shares of their range
   */
  record Comparison(
      Map<String, Double> estimates,
      Map<String, Double> sizes,
      Channels channels,
      List<Rival> models,
      double inflation,
      List<String> warnings) {}

  /** A finding made without comparing likelihoods. */
  static Finding of(
      Conclusion.Verdict verdict,
      String reason,
      List<TestResult> tests,
      Optional<Map<String, String>> fitFlags) {
    Model model =
        switch (verdict) {
          case LAG -> Model.LAG;
          case ERROR -> Model.ERROR;
          case NONE -> Model.OLS;
          case BOTH, UNDECIDED -> Model.SARAR;
        };
    return new Finding(verdict, reason, tests, model, fitFlags, Optional.empty());
  }

  public static Finding undecided(String reason, Optional<Map<String, String>> fitFlags) {
    return of(Conclusion.Verdict.UNDECIDED, reason, List.of(), fitFlags);
  }

  Finding fitting(Model other) {
    return new Finding(verdict, reason, tests, other, fitFlags, comparison);
  }
}
